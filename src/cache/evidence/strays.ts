import { join } from 'node:path';
import type { Disk } from '../disk.js';
import { filesOf, type TaskRecord } from '../record.js';
import type { Declaration } from './declaration.js';
import { writtenBy } from './known-tasks.js';
import { inAny, resolveIn } from './layout.js';
import type { Scene } from './scene.js';

/** Whether a run shows signs of having made files that are in no list, and that a cache entry would therefore lack. */
export function makesMore(scene: Scene, made: Pick<TaskRecord, 'outputs' | 'copies'>, disk: Disk): boolean {
  const { observed, layout, activity, needed, start } = scene;
  const generated = observed.tasks.flatMap(({ folder, parameters }) =>
    (parameters.GeneratedFilesOutputPath ?? []).map((text) => resolveIn(folder, text)),
  );
  if (generated.some((folder) => !inAny(layout.all, folder))) return true;
  if (!activity.declarations.length) return false;
  if (activity.declarations.some((declaration) => hasOnlyStamps(declaration, scene, disk))) return true;
  const listed = new Set([...filesOf(made), ...needed.files]);
  return layout.final
    .flatMap((folder) => filesIn(folder, disk))
    .some((path) => !listed.has(path) && disk.changedSince(path, start));
}

/** A stamp only tells when its target ran: it is empty, or no later target uses it and it is not the task's work in `bin`. */
function hasOnlyStamps({ task, outputs }: Declaration, { observed, layout, activity }: Scene, disk: Disk): boolean {
  const beside = observed.tasks.filter(({ target }) => target === task.target);
  const noted = new Set(beside.flatMap((each) => writtenBy(each).map((text) => resolveIn(each.folder, text))));
  const copied = new Set([...activity.copies.values()].map(({ from }) => from));
  const isUsed = (path: string): boolean =>
    (inAny(layout.final, path) && !noted.has(path)) ||
    copied.has(path) ||
    [...(activity.read.get(path) ?? [])].some((reader) => reader !== task.target);
  return outputs.every((path) => disk.stat(path)?.size === 0 || !isUsed(path));
}

function filesIn(root: string, disk: Disk): string[] {
  return disk.list(root).flatMap(({ name, folder }) => (folder ? filesIn(join(root, name), disk) : join(root, name)));
}
