import { nameOf } from '../cache/inputs/explain.js';
import { filesOf, type TaskRecord } from '../cache/record.js';
import type { Task } from '../plan/task.js';
import type { Footprint, Provenance } from './model.js';

/** Gathers what a command read and wrote. */
export function footprintOf(
  records: Iterable<TaskRecord>,
  graphFiles: Pick<Footprint, 'inputs' | 'folders'>,
): Footprint {
  const inputs = new Set(graphFiles.inputs);
  const folders = new Set(graphFiles.folders);
  const outputs = new Set<string>();
  for (const record of records) {
    for (const path of filesOf(record)) outputs.add(path);
    for (const { from } of record.copies) inputs.add(from);
    for (const { kind, name } of record.inputs) {
      if (kind === 'project' || kind === 'file' || kind === 'exists') inputs.add(name);
      else if (kind === 'listing' || kind === 'glob') folders.add(name);
    }
  }
  for (const path of outputs) inputs.delete(path);
  return { inputs, folders, outputs };
}

export function provenanceOf(records: Iterable<readonly [Task, TaskRecord]>, project: string): Provenance[] {
  return [...records]
    .filter(([task]) => task.node.path === project)
    .map(([task, { reason, opaque, inputs, copies }]) => {
      const copied = copies.map(({ from }) => `${nameOf({ kind: 'file', name: from })} (copied)`);
      return { task: task.id, lastReason: reason, opaque, inputs: [...new Set([...inputs.map(nameOf), ...copied])] };
    });
}
