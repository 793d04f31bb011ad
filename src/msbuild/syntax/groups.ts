import { findItemLists } from '../expressions/item-lists.js';
import { isWellKnown } from '../items/well-known.js';
import { keyOf } from '../letter-case.js';
import { isReservedProperty } from '../properties/built-in.js';
import { contentOf } from '../xml/content.js';
import type { XmlAttribute, XmlElement } from '../xml/tree.js';
import type { Assignment, ItemElement, ItemGroup, PropertyGroup } from './statements.js';
import { conditionOf, elementsOf, invalid, checkedKey, required, unexpectedAttribute } from './validation.js';

const ACTIONS = ['Include', 'Remove', 'Update'];
const SETTINGS =
  'Condition Label Exclude KeepMetadata RemoveMetadata KeepDuplicates MatchOnMetadata MatchOnMetadataOptions xmlns';
/** The attributes of an item that are not metadata, by lower-case name. */
const ITEM_ATTRIBUTES = new Map([...ACTIONS, ...SETTINGS.split(' ')].map((name) => [name.toLowerCase(), name]));

/** Where a group stands. */
export interface Place {
  readonly namespace: string;
  readonly inTarget?: boolean;
}

export function parsePropertyGroup(group: XmlElement, place: Place): PropertyGroup {
  const properties = elementsOf(group).map((element) => parseAssignment(element, place, isReservedProperty));
  return { kind: 'PropertyGroup', condition: conditionOf(group), properties };
}

export function parseItemGroup(group: XmlElement, place: Place): ItemGroup {
  const kind = group.name === 'ItemGroup' ? 'ItemGroup' : 'ItemDefinitionGroup';
  const items = elementsOf(group).map((element) => {
    const item = parseItem(element, place);
    if (kind === 'ItemGroup') checkItem(item, place);
    else checkDefinition(item);
    return item;
  });
  return { kind, condition: conditionOf(group), items };
}

function parseAssignment(element: XmlElement, { namespace }: Place, isReserved: (key: string) => boolean): Assignment {
  const key = checkedKey(element, isReserved);
  const condition = conditionOf(element);
  return { name: element.name, key, value: contentOf(element, namespace), condition, site: element };
}

function parseItem(element: XmlElement, place: Place): ItemElement {
  const metadata: Assignment[] = [];
  let action: XmlAttribute | undefined;
  for (const attribute of element.attributes) {
    const { name, value } = attribute;
    if (ACTIONS.includes(name)) {
      if (action) throw invalid(`An item cannot have both ${action.name} and ${name}. Use two elements.`, attribute);
      action = required(element, name);
      continue;
    }
    const setting = ITEM_ATTRIBUTES.get(keyOf(name));
    if (setting ? setting !== name : name.startsWith('_')) throw unexpectedAttribute(attribute, element);
    if (!setting) metadata.push({ name, key: checkedKey(attribute, isWellKnown), value, site: attribute });
  }
  for (const child of elementsOf(element)) {
    if (action?.name === 'Remove') throw invalid('An item with Remove cannot set metadata. Use Update.', child);
    metadata.push(parseAssignment(child, place, isWellKnown));
  }
  return { type: checkedKey(element), element, action, metadata, condition: element.attributeNode('Condition') };
}

function checkItem({ element, action }: ItemElement, { inTarget }: Place): void {
  if (!action && !inTarget) throw invalid(`<${element.name}> needs an Include, Remove or Update attribute.`, element);
  if (action?.name !== 'Include' && element.attribute('Exclude')) throw invalid('Exclude needs an Include.', element);
}

function checkDefinition({ element, action, metadata }: ItemElement): void {
  if (action) throw unexpectedAttribute(action, element);
  for (const { value, site } of metadata) {
    if (findItemLists(value).length) throw invalid('An item definition cannot read items. Use an Update.', site);
  }
}
