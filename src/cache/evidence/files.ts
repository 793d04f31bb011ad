import { assetsFile } from '../../runners/restore/specs.js';
import { ABSENT } from '../disk.js';
import type { Inputs } from '../inputs/inputs.js';
import { type Input, moved } from '../record.js';
import { sdkPins } from './hidden-reads.js';
import { inAny } from './layout.js';
import type { Scene } from './scene.js';

/**
 * The files whose contents a run depended on. `own` are those that it made or copied, and `configuration` those that
 * define it though MSBuild did not read them.
 */
export function fileInputs(
  scene: Scene,
  own: ReadonlySet<string>,
  configuration: readonly string[],
  inputs: Inputs,
): Input[] {
  const { task, observed, start, layout, activity, needed } = scene;
  const { disk, places } = inputs;
  const written = task.question === 'restore' ? layout.all : layout.intermediate;
  const isInput = (path: string): boolean =>
    !own.has(path) && !needed.covered.has(path) && !places.isImmutable(path) && !inAny(written, path);

  const defining = new Set([...definingFiles(scene, inputs), ...configuration]);
  const identified = [...activity.identified].filter((path) => !needed.files.has(path) && !inAny(needed.folders, path));
  const paths = new Set([...defining, ...activity.read.keys(), ...identified].filter(isInput));
  return [...paths].map((name) => {
    const input = inputs.read({ kind: defining.has(name) ? 'project' : 'file', name });
    // The worker may have evaluated the project, for a question, before this task began.
    const since = defining.has(name) ? Math.min(observed.since, start) : start;
    return !needed.files.has(name) && input.value !== ABSENT && disk.changedSince(name, since) ? moved(input) : input;
  });
}

/** The assets file decides which packages and which indirect references a build uses, as an import would. */
function definingFiles({ task, observed, layout, activity }: Scene, { disk, places }: Inputs): string[] {
  const { imports, reads, assemblies } = observed;
  const fromPackages = imports.filter((path) => places.isImmutable(path));
  const pins = sdkPins(task.node.path, fromPackages, disk);
  const copiedFrom = reads.flatMap((path) => activity.copies.get(path)?.from ?? []);
  return [...imports, ...reads, ...copiedFrom, ...assemblies, ...pins, ...layout.restore.map(assetsFile)];
}
