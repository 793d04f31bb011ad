// Remove and Update.
import { LANGUAGE } from '../../diagnostics/codes/language.js';
import type { Verdict } from '../conditions/evaluate.js';
import { unescape } from '../escaping.js';
import { evaluateItemList } from '../expressions/item-functions.js';
import { asItemList, splitList } from '../expressions/item-lists.js';
import type { Scope } from '../expressions/scope.js';
import { attempt, Fault } from '../faults.js';
import { type Exclusion, exclusionOf, spelling } from '../globs/excludes.js';
import { pathKey } from '../globs/match.js';
import { type Glob, isPattern } from '../globs/pattern.js';
import { UnknownValue } from '../model.js';
import { fixSlashes, fullPath, WINDOWS } from '../paths.js';
import type { ItemElement } from '../syntax/statements.js';
import type { XmlAttribute } from '../xml/tree.js';
import { matcherOf, partsOf } from './include.js';
import type { ProjectItem } from './item.js';
import type { ItemList } from './list.js';
import { decorator } from './metadata.js';

/** The items that a Remove or an Update names. */
interface Selection {
  /** The keys of the literal parts, each with the items of the lists that named it, by type. */
  readonly named: ReadonlyMap<string, ReadonlyMap<string, ProjectItem>>;
  /** Escaped. */
  readonly patterns: readonly string[];
}

function isWholeList(parts: readonly string[], type: string): boolean {
  const list = parts.length === 1 ? asItemList(parts[0] ?? '') : undefined;
  return list?.type === type && !list.steps.length;
}

function select(parts: readonly string[], scope: Scope): Selection {
  const named = new Map<string, Map<string, ProjectItem>>();
  const patterns: string[] = [];
  for (const part of parts) {
    const list = asItemList(part);
    for (const { value, item } of list ? evaluateItemList(list, scope) : [{ value: part }]) {
      if (isPattern(value)) patterns.push(value);
      else if (value) {
        const key = pathKey(unescape(value), scope.host.projectFolder);
        const sources = named.get(key) ?? new Map<string, ProjectItem>();
        named.set(key, item ? sources.set(item.origin.type, item) : sources);
      }
    }
  }
  return { named, patterns };
}

export function update(
  element: ItemElement,
  action: XmlAttribute,
  verdict: Verdict,
  list: ItemList,
  scope: Scope,
): void {
  const selection = attempt(() => {
    const parts = partsOf(action, scope);
    return isWholeList(parts, element.type) ? undefined : select(parts, scope);
  });
  if (!selection || selection instanceof UnknownValue) {
    list.change(undefined, decorator(element, selection ?? verdict, scope));
    return;
  }
  const { named, patterns } = selection;
  const decorate = decorator(element, verdict, scope);
  const matches = matcherOf(patterns, scope.host.projectFolder);
  list.change(patterns.length ? undefined : named.keys(), (item) =>
    named.has(item.key) || matches(item.key) ? decorate(item, named.get(item.key)) : item,
  );
}

export function remove({ type, element }: ItemElement, action: XmlAttribute, list: ItemList, scope: Scope): void {
  const parts = partsOf(action, scope);
  const matchOn = element.attributeNode('MatchOnMetadata');
  const names = matchOn ? partsOf(matchOn, scope) : [];
  if (names.length) {
    removeByMetadata(parts, names, element.attribute('MatchOnMetadataOptions'), list, scope);
  } else if (isWholeList(parts, type)) {
    list.clear();
  } else {
    const { named, patterns } = select(parts, scope);
    const matches = matcherOf(patterns, scope.host.projectFolder);
    const wasSkipped = searchFilter(parts.filter(isPattern).map(unescape), scope);
    list.change(patterns.length ? undefined : named.keys(), (item) =>
      named.has(item.key) || matches(item.key) || wasSkipped(item) ? undefined : item,
    );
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
  list: ItemList,
  scope: Scope,
): void {
  const comparable = (value: string): string => {
    if (/^caseinsensitive$/i.test(option)) return value.toLowerCase();
    if (!/^pathlike$/i.test(option)) return value;
    const path = fullPath(fixSlashes(value).replace(/[\\/]+$/, ''), scope.host.files.workingFolder);
    return WINDOWS || process.platform === 'darwin' ? path.toLowerCase() : path;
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
