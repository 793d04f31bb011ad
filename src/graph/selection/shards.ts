import { dependantsOf } from '../listing.js';
import type { ListedProject } from '../model.js';
import { postOrder } from '../order.js';

/**
 * The projects of one shard; `index` counts from 1. The projects are laid in a row in which each stands next to what
 * it needs and what needs it, and the row is cut into equal lengths. Nothing but paths and references goes into it, so
 * every machine cuts alike.
 */
export function shardOf(
  projects: readonly ListedProject[],
  selected: ReadonlyMap<string, unknown>,
  { index, count }: { readonly index: number; readonly count: number },
): string[] {
  const row = neighbourly(projects).filter((path) => selected.has(path));
  const cut = (at: number): number => Math.ceil((row.length * at) / count);
  return row.slice(cut(index - 1), cut(index));
}

/** Each project follows what it needs, and is followed at once by its dependants. */
function neighbourly(projects: readonly ListedProject[]): string[] {
  // A stack gives its last entry first.
  const backwards = projects.toSorted((a, b) => compare(b.path, a.path));
  const references = new Map(backwards.map(({ path, references }) => [path, references.toSorted(compare)]));
  const dependants = dependantsOf(backwards);

  const row: string[] = [];
  const met = new Set<string>();
  const next = [...references.keys()];
  for (let start = next.pop(); start !== undefined; start = next.pop()) {
    for (const path of postOrder([start], (from) => references.get(from) ?? [], met)) {
      row.push(path);
      for (const dependant of dependants.get(path) ?? []) next.push(dependant.path);
    }
  }
  return row;
}

/** The same for either slash and in every locale. */
function compare(a: string, b: string): number {
  const [left, right] = [a.replaceAll('\\', '/'), b.replaceAll('\\', '/')];
  return left < right ? -1 : Number(left > right);
}
