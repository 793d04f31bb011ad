import type { Finished } from './events.js';

/** A finished task, and the one whose end it waited for. Chains share their beginnings, so each task costs one link. */
export interface Link {
  readonly finished: Finished;
  readonly previous?: Link;
}

/** Of `from` and the chains that end in these, the one that ended last. */
export function latest(endings: readonly { readonly last?: Link }[], from: Link | undefined): Link | undefined {
  const end = (link: Link | undefined): number => (link ? link.finished.start + link.finished.ms : -1);
  return endings.reduce((best, { last }) => (end(last) > end(best) ? last : best), from);
}

/** The tasks of a chain, from its first. */
export function pathTo(last: Link | undefined): Finished[] {
  const path: Finished[] = [];
  for (let link = last; link; link = link.previous) path.push(link.finished);
  return path.reverse();
}
