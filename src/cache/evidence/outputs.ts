import type { Copies } from '../copies.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Copy, Output } from '../record.js';
import type { Activity } from './activity.js';
import { inAny, type Layout } from './layout.js';

/** MSBuild's notes to itself. A later run may rewrite them though nothing else changes. */
const NOTES = /\.(cache|cache\.json|Up2Date|CopyComplete)$/;

export interface Surroundings {
  readonly activity: Activity;
  readonly layout: Layout;
  /** When the task began. */
  readonly start: number;
  /** The files of the tasks that it needed. */
  readonly foreign: ReadonlySet<string>;
  /** Of those, the files of the builds that it went on from, as a pack does. */
  readonly inherited: ReadonlySet<string>;
}

export function outputOf(path: string, inputs: Inputs): Output {
  return { path, hash: inputs.contentOf(path), stamp: inputs.disk.stamp(path) };
}

/** Sorts what a run left into files that it made and files that it copied. */
export function collectOutputs(
  { activity, layout, start, foreign, inherited }: Surroundings,
  inputs: Inputs,
  copier: Copies,
): { outputs: Output[]; copies: Copy[] } {
  const { disk } = inputs;
  const made = new Set(activity.written);
  for (const path of activity.promised) if (inAny(layout.own, path) || disk.changedSince(path, start)) made.add(path);
  for (const path of [...activity.mentioned, ...[...activity.copies.values()].map(({ from }) => from)]) {
    const own = inAny(layout.intermediate, path) || (inAny(layout.final, path) && disk.changedSince(path, start));
    if (own && !foreign.has(path)) made.add(path);
  }

  const copies: Copy[] = [];
  for (const copy of activity.copies.values()) {
    if (inherited.has(copy.to)) continue;
    const [from, to] = [disk.stat(copy.from), disk.stat(copy.to)];
    const alike = from && to && from.size === to.size && Math.abs(from.mtimeMs - to.mtimeMs) < 1;
    const sourceMoved = disk.changedSince(copy.from, to?.ctimeMs ?? 0) && !made.has(copy.from);
    if (from && to && (alike || sourceMoved || copier.equal(copy))) {
      // Without stamps, the two are compared when the record is next used.
      const certain = alike && !sourceMoved && disk.changedSince(copy.to, start);
      copies.push({ ...copy, stamps: certain ? copier.stampsOf(copy) : undefined });
      made.delete(copy.to);
    } else {
      // A later step changed the copy, or removed one of the two: what is left is made from the source.
      made.add(copy.to);
      if (!inputs.places.isImmutable(copy.from) && !activity.read.has(copy.from))
        activity.read.set(copy.from, new Set());
    }
  }
  const outputs = [...made]
    .filter((path) => !inherited.has(path) && !inputs.places.isImmutable(path) && disk.isFile(path))
    .sort()
    .map((path) => (NOTES.test(path) && inAny(layout.intermediate, path) ? { path } : outputOf(path, inputs)));
  return { outputs, copies };
}
