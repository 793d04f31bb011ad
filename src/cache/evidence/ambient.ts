import { dirname } from 'node:path';
import { isInside } from '../../platform/paths.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Places } from '../places.js';
import type { Copy, InputKind, Subject } from '../record.js';
import { gitReadBy, variablesReadBy } from './known-tasks.js';
import { resolveIn } from './layout.js';
import type { Scene } from './scene.js';

const LOCATION: Subject = { kind: 'setting', name: 'location' };
const START: Subject = { kind: 'setting', name: 'start' };
const ON_DISK: readonly InputKind[] = ['project', 'file', 'exists', 'listing', 'need'];

/** What a run depended on that is no file. `variables` are those that were read unseen by MSBuild. */
export function ambientSubjects({ task, observed }: Scene, variables: readonly string[], inputs: Inputs): Subject[] {
  const settings = Object.keys(inputs.settings).filter((name) => name !== LOCATION.name && name !== START.name);
  const spellsStart = (file: string): boolean =>
    !inputs.places.isImmutable(file) && /\$\(\s*MSBuildStartupDirectory\b/i.test(inputs.disk.text(file));
  const named = [...observed.variables, ...observed.tasks.flatMap(variablesReadBy), ...variables];
  const git = observed.tasks.flatMap((each): Subject[] => {
    const read = gitReadBy(each);
    const detail = read === 'commit' && task.verb === 'pack' ? 'branch' : read;
    // Nerdbank.GitVersioning runs its task in a project inside its package, and tells it where to look.
    const [folder] = each.parameters.ProjectDirectory ?? [];
    return detail
      ? [{ kind: 'git', name: folder ? resolveIn(each.folder, folder) : dirname(task.node.path), detail }]
      : [];
  });
  return [
    ...settings.map((name): Subject => ({ kind: 'setting', name })),
    ...(observed.imports.some(spellsStart) ? [START] : []),
    { kind: 'environment', name: inputs.variables.subjectFor(observed.imports, named) },
    ...git,
  ];
}

/** In another checkout there is no telling which file would stand for one outside the repository. */
export function locationOf(subjects: readonly Subject[], copies: readonly Copy[], places: Places): Subject[] {
  if (!places.portable) return [];
  const strays = (path: string): boolean =>
    !isInside(places.root, path) && !places.isImmutable(path) && places.abstract(path) === path;
  const bound =
    subjects.some(({ kind, name }) => ON_DISK.includes(kind) && strays(name)) ||
    copies.some(({ from }) => strays(from));
  return bound ? [LOCATION] : [];
}
