import type { Position } from '../../diagnostics/diagnostic.js';
import { compact } from '../../platform/collections.js';

const LINE_END = /\r\n?|\n/g;

/** The text of a file. Lines are counted only when a position is asked for. */
export class Source {
  private lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  positionAt(offset: number): Position {
    const starts = (this.lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  while (LINE_END.test(text)) starts.push(LINE_END.lastIndex);
  return compact(starts);
}

/** An element or an attribute: something that a diagnostic can point at. */
export interface Site {
  readonly source: Source;
  readonly position: Position;
}

export class XmlAttribute implements Site {
  constructor(
    readonly name: string,
    readonly value: string,
    readonly source: Source,
    private readonly offset: number,
  ) {}

  get position(): Position {
    return this.source.positionAt(this.offset);
  }
}

export interface XmlText {
  readonly kind: 'text' | 'cdata' | 'comment';
  readonly text: string;
}

const NOTHING: readonly never[] = [];

export class XmlElement implements Site {
  attributes: readonly XmlAttribute[] = NOTHING;
  /** Everything inside, apart from text that is only white space. */
  nodes: readonly (XmlElement | XmlText)[] = NOTHING;
  selfClosing = false;

  constructor(
    readonly name: string,
    readonly source: Source,
    private readonly offset: number,
  ) {}

  get position(): Position {
    return this.source.positionAt(this.offset);
  }

  get children(): XmlElement[] {
    return this.nodes.filter(isElement);
  }

  attributeNode(name: string): XmlAttribute | undefined {
    for (let index = 0, attribute; (attribute = this.attributes[index]); index++) {
      if (attribute.name === name) return attribute;
    }
    return undefined;
  }

  attribute(name: string): string | undefined {
    return this.attributeNode(name)?.value;
  }
}

export function isElement(node: XmlElement | XmlText): node is XmlElement {
  return node instanceof XmlElement;
}
