import { removeQuietly } from '../../platform/files.js';
import type { Copies } from '../copies.js';
import type { Disk } from '../disk.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Copy, Output, TaskRecord } from '../record.js';
import { inAny } from './layout.js';
import type { Scene } from './scene.js';

/** MSBuild's notes to itself. A later run may rewrite them though nothing else changes. */
const NOTES = /\.(cache|cache\.json|Up2Date|CopyComplete)$/;

export function outputOf(path: string, inputs: Inputs): Output {
  return { path, hash: inputs.contentOf(path), stamp: inputs.disk.stamp(path) };
}

/** Sorts what a run left into files that it made and files that it copied. */
export function collectOutputs(
  { activity, layout, start, needed }: Scene,
  inputs: Inputs,
  copier: Copies,
): { outputs: Output[]; copies: Copy[] } {
  const { disk } = inputs;
  const made = new Set(activity.written);
  for (const path of activity.promised) if (inAny(layout.own, path) || disk.changedSince(path, start)) made.add(path);
  for (const path of [...activity.mentioned, ...[...activity.copies.values()].map(({ from }) => from)]) {
    const own = inAny(layout.intermediate, path) || (inAny(layout.final, path) && disk.changedSince(path, start));
    if (own && !needed.files.has(path)) made.add(path);
  }

  const copies: Copy[] = [];
  for (const copy of activity.copies.values()) {
    if (needed.inherited.has(copy.to)) continue;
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
    .filter((path) => !needed.inherited.has(path) && !inputs.places.isImmutable(path) && disk.isFile(path))
    .sort()
    .map((path) =>
      NOTES.test(path) && inAny(layout.intermediate, path) ? { path, stamp: disk.stamp(path) } : outputOf(path, inputs),
    );
  return { outputs, copies };
}

/** The SDK trusts its summary of the assets file after reading only the start, so one that others wrote to goes. */
export function discardDoubtfulNotes({ outputs }: TaskRecord, disk: Disk): void {
  for (const { path, stamp } of outputs) {
    if (path.endsWith('.assets.cache') && stamp !== disk.stamp(path)) removeQuietly(path);
  }
}
