import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { isName } from '../expressions/parse.js';
import { excerpt } from '../faults.js';
import { keyOf } from '../letter-case.js';
import { isElement, type Site, type XmlAttribute, type XmlElement, type XmlText } from '../xml/tree.js';

const ELEMENT_NAMES = new Set(
  'VisualStudioProject Target PropertyGroup Output ItemGroup UsingTask ProjectExtensions OnError ImportGroup Choose When Otherwise'.split(
    ' ',
  ),
);

export function invalid(message: string, site: Site): InputError {
  return new InputError(LANGUAGE.invalidElement, message, site.position);
}

export function misplaced(child: XmlElement, parent: XmlElement, allowed: string): InputError {
  const rule = allowed ? `Only ${allowed} can, in this letter case` : 'Remove it';
  return invalid(`<${child.name}> cannot stand in <${parent.name}>. ${rule}.`, child);
}

/** The children of an element that may not hold text. */
export function elementsOf(parent: XmlElement): readonly XmlElement[] {
  const { nodes } = parent;
  if (nodes.every(isElement)) return nodes;
  const text = nodes.find((node): node is XmlText => !isElement(node) && node.kind !== 'comment');
  if (text) throw invalid(`<${parent.name}> cannot hold the text ${excerpt(text.text)}. Remove it.`, parent);
  return parent.children;
}

/** Checks that an element has no attributes but Condition, Label and `others`, and gives its Condition. */
export function conditionOf(element: XmlElement, others: readonly string[] = []): XmlAttribute | undefined {
  let condition: XmlAttribute | undefined;
  for (const attribute of element.attributes) {
    if (attribute.name === 'Condition') condition = attribute;
    else if (attribute.name !== 'Label' && attribute.name !== 'xmlns' && !others.includes(attribute.name)) {
      throw unexpectedAttribute(attribute, element);
    }
  }
  return condition;
}

export function unexpectedAttribute(attribute: XmlAttribute, element: XmlElement): InputError {
  const message = `<${element.name}> cannot have the attribute ${attribute.name} here. Check its spelling and letter case.`;
  return invalid(message, attribute);
}

export function required(element: XmlElement, name: string): XmlAttribute {
  const attribute = element.attributeNode(name);
  if (attribute?.value) return attribute;
  throw invalid(`<${element.name}> needs a value for the attribute ${name}.`, element);
}

/** The lower-case name of a property, an item type or metadata. */
export function checkedKey(named: XmlElement | XmlAttribute, isReserved?: (key: string) => boolean): string {
  const { name } = named;
  const key = keyOf(name);
  if (!isName(name)) throw invalid(`The name ${name} is not valid. Use only letters, digits, "_" and "-".`, named);
  if (!ELEMENT_NAMES.has(name) && !isReserved?.(key)) return key;
  throw new InputError(LANGUAGE.reservedName, `MSBuild reserves the name ${name}. Choose another.`, named.position);
}
