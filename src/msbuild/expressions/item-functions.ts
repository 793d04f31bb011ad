import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { addNew } from '../../platform/collections.js';
import { escape, unescape } from '../escaping.js';
import { checkLength, Fault } from '../faults.js';
import type { ProjectItem } from '../items/item.js';
import { isDerivedFromPath, isWellKnown, metadataOfPath } from '../items/well-known.js';
import { sortIgnoringCase } from '../letter-case.js';
import { combine, folderOf, fullPath } from '../paths.js';
import { type ItemList, METADATA_REFERENCE, splitList } from './item-lists.js';
import type { Call } from './parse.js';
import { callOn, toEscaped } from './properties.js';
import type { Scope } from './scope.js';

/** One result of an item list: an escaped value, which may be empty, and the item whose metadata it keeps. */
export interface Entry {
  readonly value: string;
  readonly item?: ProjectItem;
}

type Entries = readonly Entry[];
type ItemFunction = (entries: Entries, args: readonly string[], scope: Scope) => Entries;

const hasValue = (entry: Entry, [name = '', wanted = '']: readonly string[], scope: Scope): boolean =>
  itemOf(entry, scope).escapedMetadata(name.toLowerCase()).toLowerCase() === wanted.toLowerCase();

const rooted = (entry: Entry, scope: Scope): string =>
  combine(itemOf(entry, scope).origin.host.projectFolder, unescape(entry.value));

const present = (entries: Entries): Entries => entries.filter(({ value }) => value);

/** By lower-case name and number of arguments. */
const FUNCTIONS = new Map<string, ItemFunction>([
  ['count/0', (entries) => [{ value: String(entries.length) }]],
  ['reverse/0', (entries) => entries.toReversed()],
  ['distinct/0', (entries) => distinct(entries, (value) => value.toLowerCase())],
  ['distinctwithcase/0', (entries) => distinct(entries, (value) => value)],
  ['clearmetadata/0', (entries) => entries.map(({ value }) => ({ value }))],
  ['exists/0', (entries, _, scope) => present(entries).filter((entry) => scope.host.files.kind(rooted(entry, scope)))],
  [
    'combine/1',
    (entries, [path = '']) => present(entries).map(({ value }) => ({ value: escape(combine(unescape(value), path)) })),
  ],
  [
    'directoryname/0',
    (entries, _, scope) =>
      present(entries).map((entry) => ({ ...entry, value: escape(folderOf(rooted(entry, scope))) })),
  ],
  ['getpathsofalldirectoriesabove/0', foldersAbove],
  [
    'metadata/1',
    (entries, [name = '']) =>
      entries.flatMap(({ item }) => {
        const text = item?.escapedMetadata(name.toLowerCase()) ?? '';
        return (text.includes(';') ? splitList(text) : [text]).filter(Boolean).map((value) => ({ value, item }));
      }),
  ],
  ['hasmetadata/1', (entries, args, scope) => entries.filter((entry) => !hasValue(entry, args, scope))],
  ['withmetadatavalue/2', (entries, args, scope) => entries.filter((entry) => hasValue(entry, args, scope))],
  ['withoutmetadatavalue/2', (entries, args, scope) => entries.filter((entry) => !hasValue(entry, args, scope))],
  [
    'anyhavemetadatavalue/2',
    (entries, args, scope) => {
      const item = entries.find((entry) => hasValue(entry, args, scope))?.item;
      return [{ value: String(item !== undefined), item }];
    },
  ],
]);

export function evaluateItemList(list: ItemList, scope: Scope): Entries {
  let entries: Entries = (scope.items?.(list.type) ?? []).map((item) => ({ value: item.escaped, item }));
  const answersForNone = (step: string | Call): boolean =>
    typeof step !== 'string' && /^(count|anyhavemetadatavalue)$/i.test(step.name);
  if (!entries.length && !list.steps.some(answersForNone)) return [];
  for (const step of list.steps) {
    entries = typeof step === 'string' ? transform(entries, step, scope) : apply(entries, step, scope);
  }
  const { separator } = list;
  if (separator === undefined) return entries;
  checkLength(entries.reduce((length, { value }) => length + value.length + separator.length, 0));
  return [{ value: entries.map(({ value }) => value).join(separator) }];
}

function metadataOf(entry: Entry, key: string, scope: Scope): string {
  const item = itemOf(entry, scope);
  return isDerivedFromPath(key)
    ? metadataOfPath(key, entry.value, scope.host.projectFolder)
    : item.escapedMetadata(key);
}

function itemOf({ item }: Entry, scope: Scope): ProjectItem {
  if (item) return item;
  throw scope.host.defer('an item list reads metadata after a function that drops it');
}

function transform(entries: Entries, template: string, scope: Scope): Entries {
  let length = 0;
  return entries.map((entry) => {
    if (!entry.value) return entry;
    const value = template.replace(METADATA_REFERENCE, (whole, type: string | undefined, name: string) => {
      if (type) throw new Fault(LANGUAGE.invalidExpression, `A transform cannot hold ${whole}. Write %(${name}).`);
      const text = metadataOf(entry, name.toLowerCase(), scope);
      checkLength((length += text.length) / 8);
      return text;
    });
    return { value, item: entry.item };
  });
}

function apply(entries: Entries, call: Call, scope: Scope): Entries {
  const key = call.name.toLowerCase();
  const args = (call.args ?? []).map((argument) => argument ?? '');
  const intrinsic = FUNCTIONS.get(`${key}/${args.length}`);
  if (intrinsic) return intrinsic(entries, args, scope);
  if (isWellKnown(key) && key !== 'recursivedir' && !args.length) {
    return present(entries).map((entry) => ({ ...entry, value: metadataOf(entry, key, scope) }));
  }
  if ([0, 1, 2].some((count) => FUNCTIONS.has(`${key}/${count}`))) {
    throw new Fault(LANGUAGE.functionFailed, `The item function ${call.name} does not take ${args.length} arguments.`);
  }
  return entries.map((entry) => ({ ...entry, value: toEscaped(callOn(entry.value || null, call, scope)) }));
}

function distinct(entries: Entries, keyOf: (value: string) => string): Entries {
  const seen = new Set<string>();
  return present(entries).filter(({ value }) => addNew(seen, keyOf(value)));
}

function foldersAbove(entries: Entries, _: readonly string[], scope: Scope): Entries {
  const folders = new Map<string, string>();
  for (const { value } of present(entries)) {
    let folder = folderOf(fullPath(unescape(value), scope.host.projectFolder));
    for (; folder && !folders.has(folder.toLowerCase()); folder = folderOf(folder)) {
      folders.set(folder.toLowerCase(), folder);
    }
  }
  return sortIgnoringCase(folders.values()).map((folder) => ({ value: escape(folder) }));
}
