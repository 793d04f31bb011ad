import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../limits.js';
import { memoize } from '../memo.js';
import { Source, XmlAttribute, XmlElement, type XmlText } from './tree.js';

// fast-xml-parser with its validator took five times the processor time of this parser on 557 project files in a
// cold process, more than the whole evaluation. It also gives no positions for attributes, and accepts a file cut short.

const NAME = String.raw`[A-Za-z_:\u00c0-\ufffc][\w:.\u00b7\u00c0-\ufffc-]*`;
const START_TAG = new RegExp(`<${NAME}`, 'y');
const END_TAG = new RegExp(String.raw`</(${NAME})[ \t\r\n]*>`, 'y');
const ATTRIBUTE = new RegExp(String.raw`([ \t\r\n]+)(${NAME})[ \t\r\n]*=[ \t\r\n]*(?:"([^"<]*)"|'([^'<]*)')`, 'y');
const TAG_END = /[ \t\r\n]*\/?>/y;
const SPACE = /[ \t\r\n]*/y;
const ENTITY = /&(?:(lt|gt|amp|quot|apos);|#(\d+);|#x([\da-fA-F]+);)?/g;
const NAMED: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
// eslint-disable-next-line no-control-regex -- XML forbids exactly these
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f]/;
const MERGE_MARKER = /^(<{7}|>{7})( |$)/m;

/** Files use the same few names, and one copy of each is enough. */
const shared = memoize((name) => name);

/** The root element of a document. Line ends and white space in values are kept, as MSBuild keeps them. */
export function parseXml(text: string, file: string): XmlElement {
  return new XmlParser(new Source(file, text)).document();
}

class XmlParser {
  private readonly text: string;
  private readonly open: XmlElement[] = [];
  /** The open elements, each followed by what it holds so far. Lists that are cut from this have no spare room. */
  private readonly nodes: (XmlElement | XmlText)[] = [];
  private root: XmlElement | undefined;
  private at = 0;

  constructor(private readonly source: Source) {
    this.text = source.text;
  }

  document(): XmlElement {
    const { text } = this;
    const forbidden = text.search(FORBIDDEN);
    if (forbidden >= 0) this.malformed('it holds a control character, so it may be damaged or not text', forbidden);
    while (this.at < text.length) {
      const start = this.at;
      this.skip(SPACE);
      if (text[this.at] === '<') this.markup();
      else if (this.at < text.length) this.characters(start);
    }
    if (this.open.length) this.cutShort();
    if (this.root) return this.root;
    return this.fail(LANGUAGE.emptyFile, 'The file is empty: it has no XML element. Restore its content.', 0);
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private markup(): void {
    const next = this.text[this.at + 1];
    if (next === '/') this.endTag();
    else if (next === '?') this.instruction();
    else if (next !== '!') this.startTag();
    else if (this.text.startsWith('<!--', this.at)) this.comment();
    else if (this.text.startsWith('<![CDATA[', this.at)) this.cdata();
    else if (this.text.startsWith('<!DOCTYPE', this.at) && !this.root) this.doctype();
    else this.badTag('"<!" starts neither a comment nor CDATA');
  }

  private characters(start: number): void {
    this.refuseLooseText();
    const end = this.text.indexOf('<', start);
    if (end < 0) this.cutShort();
    const raw = this.text.slice(start, end);
    if (raw.includes(']]>')) this.malformed('"]]>" must be written "]]&gt;"', start + raw.indexOf(']]>'));
    this.nodes.push({ kind: 'text', text: this.decode(raw, start) });
    this.at = end;
  }

  private refuseLooseText(): void {
    if (!this.open.length) this.malformed('there is text outside the root element', this.at);
  }

  private startTag(): void {
    const start = this.at;
    if (!this.skip(START_TAG)) this.badTag('"<" starts no element; as text it is written "&lt;"');
    const element = new XmlElement(shared(this.text.slice(start + 1, this.at)), this.source, start);
    if (this.root && !this.open.length) this.malformed(`<${element.name}> is a second root element`, start);
    this.root ??= element;
    this.nodes.push(element);
    while (!this.skip(TAG_END)) this.attribute(element);
    element.selfClosing = this.text[this.at - 2] === '/';
    if (!element.selfClosing && this.open.push(element) > LIMITS.nesting) {
      this.fail(LANGUAGE.limitPassed, `Elements are nested more than ${LIMITS.nesting} deep. Flatten them.`, start);
    }
  }

  private attribute(element: XmlElement): void {
    ATTRIBUTE.lastIndex = this.at;
    const match =
      ATTRIBUTE.exec(this.text) ??
      this.badTag(`<${element.name}> needs attributes of the form Name="value", with "&lt;" for "<", and then ">"`);
    const name = shared(match[2] ?? '');
    const raw = match[3] ?? match[4] ?? '';
    const offset = this.at + (match[1]?.length ?? 0);
    if (element.attributeNode(name)) this.malformed(`the attribute ${name} is given twice`, offset);
    if (element.attributes.length >= LIMITS.attributes) {
      this.fail(LANGUAGE.limitPassed, `An element has more than ${LIMITS.attributes} attributes. Split it.`, offset);
    }
    this.at = ATTRIBUTE.lastIndex;
    const value = this.decode(raw, this.at - raw.length - 1);
    // Unlike `push`, this leaves no spare room in the list.
    element.attributes = element.attributes.concat([new XmlAttribute(name, value, this.source, offset)]);
  }

  private endTag(): void {
    END_TAG.lastIndex = this.at;
    const name = END_TAG.exec(this.text)?.[1] ?? this.badTag('an end tag must have the form </Name>');
    const element = this.open.pop() ?? this.malformed(`</${name}> closes nothing`, this.at);
    if (element.name !== name) {
      this.malformed(`</${name}> does not close <${element.name}> of line ${element.position.line ?? 1}`, this.at);
    }
    element.nodes = this.nodes.splice(this.nodes.lastIndexOf(element) + 1);
    this.at = END_TAG.lastIndex;
  }

  private between(opening: string, closing: string): string {
    const start = this.at + opening.length;
    const end = this.text.indexOf(closing, start);
    if (end < 0) this.cutShort();
    this.at = end + closing.length;
    return this.text.slice(start, end);
  }

  private comment(): void {
    const text = this.between('<!--', '--');
    if (this.text[this.at] !== '>') this.badTag('a comment cannot hold "--"');
    this.at++;
    this.nodes.push({ kind: 'comment', text });
  }

  private cdata(): void {
    this.refuseLooseText();
    this.nodes.push({ kind: 'cdata', text: this.between('<![CDATA[', ']]>') });
  }

  private instruction(): void {
    const start = this.at;
    if (/^xml(\s|$)/i.test(this.between('<?', '?>')) && start > 0) {
      this.malformed('nothing, not even a blank line, may come before the <?xml ?> declaration', start);
    }
  }

  private doctype(): void {
    const start = this.at;
    const head = this.between('<!DOCTYPE', '>');
    if (!head.includes('[')) return;
    this.at = start + head.indexOf('[');
    if (this.between('<!DOCTYPE', ']').includes('<!ENTITY')) {
      this.fail(LANGUAGE.doctypeEntities, 'DOCTYPE entities are not supported. Use properties instead.', start);
    }
    this.between('', '>');
  }

  private decode(raw: string, offset: number): string {
    if (!raw.includes('&')) return raw;
    return raw.replace(ENTITY, (_, name?: string, decimal?: string, hex?: string, index: number = 0) => {
      if (name) return NAMED[name] ?? '';
      const code = decimal ? Number(decimal) : parseInt(hex ?? '', 16);
      if (code <= 0x10ffff) return String.fromCodePoint(code);
      return this.malformed('"&" starts no known entity; as text it is written "&amp;"', offset + index);
    });
  }

  /** A broken tag that runs to the end of the file is a file cut short. */
  private badTag(problem: string): never {
    if (!this.text.includes('>', this.at) || /^\s*[\w:.-]+\s*=\s*("[^"<]*|'[^'<]*)$/.test(this.text.slice(this.at))) {
      this.cutShort();
    }
    this.skip(SPACE);
    this.malformed(problem, this.at);
  }

  private cutShort(): never {
    const element = this.open.at(-1);
    const inside = element ? `<${element.name}> of line ${element.position.line ?? 1}` : 'its root element';
    const message = `The file ends before ${inside} is closed. It may have been cut short: restore the rest.`;
    this.fail(LANGUAGE.truncatedFile, message, this.text.length);
  }

  private malformed(problem: string, offset: number): never {
    this.fail(LANGUAGE.malformedXml, `The file is not well-formed XML: ${problem}. Correct it.`, offset);
  }

  private fail(code: string, message: string, offset: number): never {
    const marker = this.text.search(MERGE_MARKER);
    if (marker < 0) throw new InputError(code, message, this.source.positionAt(offset));
    const conflict = 'The file holds merge conflict markers. Resolve the conflict and remove them.';
    throw new InputError(LANGUAGE.mergeMarkers, conflict, this.source.positionAt(marker));
  }
}
