import { ABSENT } from '../cache/disk.js';
import { nameOf } from '../cache/inputs/explain.js';
import { filesOf, MOVED, type TaskRecord } from '../cache/record.js';
import type { Task } from '../plan/task.js';
import type { Footprint, Provenance } from './model.js';

/** Gathers what a command read and wrote. */
export function footprintOf(
  records: Iterable<TaskRecord>,
  graphFiles: Pick<Footprint, 'inputs' | 'found' | 'folders'>,
): Footprint {
  const inputs = new Set(graphFiles.inputs);
  const found = new Set(graphFiles.found);
  const folders = new Set(graphFiles.folders);
  const moved = new Set<string>();
  const outputs = new Set<string>();
  for (const record of records) {
    for (const path of filesOf(record)) outputs.add(path);
    for (const { from } of record.copies) found.add(from);
    for (const { kind, name, value } of record.inputs) {
      if (kind === 'project' || kind === 'file') (value === ABSENT ? inputs : found).add(name);
      else if (kind === 'exists') inputs.add(name);
      else if (kind === 'listing' || kind === 'glob') (value === MOVED ? moved : folders).add(name);
    }
  }
  for (const path of found) inputs.add(path);
  for (const folder of moved) folders.add(folder);
  for (const path of outputs) inputs.delete(path);
  return { inputs, found, folders, moved, outputs };
}

export function provenanceOf(records: Iterable<readonly [Task, TaskRecord]>, project: string): Provenance[] {
  return [...records]
    .filter(([task]) => task.node.path === project)
    .map(([task, { reason, opaque, inputs, copies }]) => {
      const copied = copies.map(({ from }) => `${nameOf({ kind: 'file', name: from })} (copied)`);
      return { task: task.id, lastReason: reason, opaque, inputs: [...new Set([...inputs.map(nameOf), ...copied])] };
    });
}
