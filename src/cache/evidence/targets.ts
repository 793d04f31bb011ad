import type { Observed, Sparing } from '../../runners/worker/protocol.js';
import type { IncrementalTarget, TaskRecord, Warning } from '../record.js';
import type { Activity } from './activity.js';
import type { Scene } from './scene.js';

/** An earlier record, and the targets that MSBuild was free to skip: of those it saw nothing, or only a part. */
export interface Precedent extends Sparing {
  readonly record: TaskRecord;
}

/** Adds what the spared targets did when they last ran. */
export function carryOver({ record, spared }: Precedent, activity: Activity): void {
  for (const { name, reads } of record.targets) {
    if (spared.includes(name)) for (const path of reads) activity.addRead(path, name);
  }
  for (const { path } of record.outputs) activity.written.add(path);
  const copies = [...record.copies.map(({ from, to }) => ({ from, to })), ...activity.copies.values()];
  activity.copies.clear();
  for (const copy of copies) activity.copies.set(copy.to, copy);
}

/** The earlier warnings of the targets that MSBuild skipped now. */
export function warningsOfSkipped({ record }: Precedent, { targets }: Observed): Warning[] {
  const skipped = new Set(targets.filter((target) => target.skipped).map(({ name }) => name));
  return record.warnings.filter(({ target }) => target !== undefined && skipped.has(target));
}

/** `hashed` are the files that are inputs by their contents. */
export function incrementalTargets({ observed, activity }: Scene, hashed: ReadonlySet<string>): IncrementalTarget[] {
  const byName = new Map(
    observed.targets
      .filter(({ skipped }) => !skipped)
      .map(({ name, sdk = false }) => [name, { name, sdk, reads: [] as string[] }]),
  );
  for (const [path, readers] of activity.read) {
    if (hashed.has(path)) for (const reader of readers) byName.get(reader)?.reads.push(path);
  }
  return [...byName.values()];
}
