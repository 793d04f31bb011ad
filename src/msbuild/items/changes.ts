// Remove and Update.
import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { addNew } from '../../platform/collections.js';
import type { Verdict } from '../conditions/evaluate.js';
import { unescape } from '../escaping.js';
import { evaluateItemList } from '../expressions/item-functions.js';
import { asItemList, splitList } from '../expressions/item-lists.js';
import type { Scope } from '../expressions/scope.js';
import { Fault } from '../faults.js';
import { type Exclusion, exclusionOf, spelling } from '../globs/excludes.js';
import { identityKey } from '../globs/match.js';
import { type Glob, isPattern } from '../globs/pattern.js';
import { fileNameKey } from '../letter-case.js';
import { fixSlashes, fullPath } from '../paths.js';
import type { ItemElement } from '../syntax/statements.js';
import { attempt, unknown, UnknownValue } from '../unknown.js';
import type { XmlAttribute } from '../xml/tree.js';
import { partsOf } from './include.js';
import type { ProjectItem } from './item.js';
import { decorator } from './metadata.js';
import { Selector } from './selector.js';
import type { ItemStore } from './store.js';

/** The items that a Remove or an Update names. */
interface Selection {
  readonly selector: Selector;
  /** By identity and then by type, the items of the lists that named it. */
  readonly sources: ReadonlyMap<string, ReadonlyMap<string, ProjectItem>>;
}

function isWholeList(parts: readonly string[], type: string): boolean {
  const list = parts.length === 1 ? asItemList(parts[0] ?? '') : undefined;
  return list?.type === type && !list.steps.length;
}

function select(parts: readonly string[], scope: Scope): Selection {
  const selector = new Selector(scope.host.projectFolder);
  const sources = new Map<string, Map<string, ProjectItem>>();
  for (const part of parts) {
    const list = asItemList(part);
    for (const { value, item } of list ? evaluateItemList(list, scope) : [{ value: part }]) {
      if (list && !item) scope.host.defer('a Remove or an Update names the result of a function that drops metadata');
      const key = value && selector.add(value);
      if (key && item)
        sources.set(key, (sources.get(key) ?? new Map<string, ProjectItem>()).set(item.origin.type, item));
    }
  }
  return { selector, sources };
}

export function update(
  element: ItemElement,
  action: XmlAttribute,
  verdict: Verdict,
  list: ItemStore,
  scope: Scope,
): void {
  const selection = attempt(() => {
    const parts = partsOf(action, scope);
    checkBatching(parts, list, scope);
    return isWholeList(parts, element.type) ? undefined : select(parts, scope);
  });
  if (!selection || selection instanceof UnknownValue) {
    list.change(undefined, decorator(element, selection ?? verdict, scope));
    return;
  }
  const { selector, sources } = selection;
  let decorate = /[*?%]|@\(/.test(action.value) ? decorator(element, verdict, scope) : undefined;
  list.change(selector, (item) => {
    if (!selector.has(item.keys)) return item;
    return (decorate ??= decorator(element, verdict, scope))(item, sources.get(item.keys.identity));
  });
}

/**
 * MSBuild puts off the Updates that are plain names. When a later part shows that one cannot be put off, it forgets
 * to take back the parts before it, and applies them again at some later point. That is left for it to show.
 */
function checkBatching(parts: readonly string[], list: ItemStore, { host }: Scope): void {
  const stop = parts.findIndex((part) => {
    const updated = (list.updated ??= new Set());
    return /[*?%]|[$@]\(/.test(part) || !addNew(updated, identityKey(part, host.projectFolder));
  });
  if (stop > 0) list.doubt ??= unknown('an Update mixes names with patterns, item lists or repeats');
}

export function remove({ type, element }: ItemElement, action: XmlAttribute, list: ItemStore, scope: Scope): void {
  const parts = partsOf(action, scope);
  const matchOn = element.attributeNode('MatchOnMetadata');
  const names = matchOn ? partsOf(matchOn, scope) : [];
  if (names.length) {
    removeByMetadata(parts, names, element.attribute('MatchOnMetadataOptions'), list, scope);
  } else if (isWholeList(parts, type)) {
    list.clear();
  } else {
    const { selector } = select(parts, scope);
    const wasSkipped = searchFilter(parts.filter(isPattern).map(unescape), scope);
    list.change(selector, (item) => (selector.has(item.keys) || wasSkipped(item) ? undefined : item));
  }
}

/** MSBuild also gives the patterns of a Remove to earlier searches as excludes, which reach further. */
function searchFilter(patterns: readonly string[], { host }: Scope): (item: ProjectItem) => boolean {
  const exclusions = new Map<Glob, Exclusion[]>();
  return ({ origin: { glob }, include }) => {
    if (!glob) return false;
    const found =
      exclusions.get(glob) ??
      patterns.flatMap((pattern) => exclusionOf(pattern, glob, host.projectFolder, host.files.disk) ?? []);
    exclusions.set(glob, found);
    return found.some((exclusion) => exclusion.hasFile(spelling(include).slice(spelling(glob.fixed).length)));
  };
}

function removeByMetadata(
  parts: readonly string[],
  names: readonly string[],
  option = '',
  list: ItemStore,
  scope: Scope,
): void {
  const comparable = (value: string): string => {
    if (/^caseinsensitive$/i.test(option)) return value.toLowerCase();
    if (!/^pathlike$/i.test(option)) return value;
    const path = fullPath(fixSlashes(value).replace(/[\\/]+$/, ''), scope.host.files.workingFolder);
    return fileNameKey(path);
  };
  const keys = names.flatMap(splitList);
  const signature = (item: ProjectItem): string => JSON.stringify(keys.map((name) => comparable(item.metadata(name))));
  const unwanted = new Set<string>();
  for (const part of parts) {
    const source = asItemList(part);
    if (!source) throw new Fault(LANGUAGE.invalidElement, 'With MatchOnMetadata, Remove can name only item lists.');
    for (const { item } of evaluateItemList(source, scope)) if (item) unwanted.add(signature(item));
  }
  list.change(undefined, (item) => (unwanted.has(signature(item)) ? undefined : item));
}
