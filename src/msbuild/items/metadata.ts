import { testWithin, type Verdict } from '../conditions/evaluate.js';
import { expand, expandMetadata } from '../expressions/expand.js';
import type { Scope } from '../expressions/scope.js';
import { folderOf } from '../paths.js';
import type { Assignment, ItemElement } from '../syntax/statements.js';
import { attempt, known } from '../unknown.js';
import type { Metadata, Metadatum, ProjectItem } from './item.js';
import { isWellKnown } from './well-known.js';

type Lookup = NonNullable<Scope['metadata']>;

/** The value of a property or of metadata whose condition gave `verdict`. */
export function assignedValue(
  { value }: Assignment,
  verdict: Exclude<Verdict, false>,
  scope: Scope,
): Metadatum['value'] {
  const result = verdict === true ? attempt(() => expand(value, scope)) : verdict;
  // A call that was not reached might have failed.
  if (typeof result !== 'string' && /\$\([^)]*[.[]/.test(value)) scope.host.defer(result.message);
  return result;
}

/** Evaluates metadata in order. Each piece sees those before it, and through `lookup` all that the item had. */
function evaluate(element: ItemElement, outer: Verdict, scope: Scope, lookup: Lookup): Map<string, Metadatum> {
  const result = new Map<string, Metadatum>();
  const metadata: Lookup = (type, key) => {
    const earlier = type === undefined || type === element.type ? result.get(key) : undefined;
    return earlier ? known(earlier.value) : lookup(type, key);
  };
  for (const assignment of element.metadata) {
    const { name, key, site } = assignment;
    const inner: Scope = { host: scope.host, items: scope.items, metadata, site };
    const verdict = testWithin(outer, assignment.condition, inner);
    if (!verdict) continue;
    const value = assignedValue(assignment, verdict, inner);
    const adjusts = scope.items && typeof value === 'string' && value.includes('\\');
    result.set(key, { name, value: adjusts ? scope.host.files.adjust(value, folderOf(site.source.file)) : value });
  }
  return result;
}

function readsMetadata(text: string): boolean {
  return expandMetadata(text, { metadata: () => '' }) !== text;
}

const unchanged = (item: ProjectItem): ProjectItem => item;

/** Gives the items of an element their metadata. `matched` holds, by type, the items that made an Update apply. */
export function decorator(
  element: ItemElement,
  verdict: Verdict,
  scope: Scope,
): (item: ProjectItem, matched?: ReadonlyMap<string, ProjectItem>) => ProjectItem {
  if (!element.metadata.length) return unchanged;
  if (!element.metadata.some(({ value, condition }) => readsMetadata(value) || readsMetadata(condition?.value ?? ''))) {
    const shared = evaluate(element, verdict, scope, () => '');
    return (item) => item.with(shared);
  }
  return (item, matched) => {
    const sourceOf = (type = element.type): ProjectItem | undefined =>
      type === element.type ? item : matched?.get(type);
    return item.with(evaluate(element, verdict, scope, (type, key) => sourceOf(type)?.escapedMetadata(key) ?? ''));
  };
}

/** Adds one item definition to the defaults of its type. */
export function define(element: ItemElement, outer: Verdict, defaults: Metadata, scope: Scope): Metadata {
  const lookup: Lookup = (type = element.type, key) => {
    if (isWellKnown(key)) return undefined;
    return type === element.type ? known(defaults.get(key)?.value ?? '') : '';
  };
  const verdict = testWithin(outer, element.condition, { host: scope.host, metadata: lookup });
  if (!verdict) return defaults;
  const added = evaluate(element, verdict, scope, lookup);
  return defaults.size ? new Map([...defaults, ...added]) : added;
}
