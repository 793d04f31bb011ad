import { areEqual } from '../conditions/compare.js';
import { unescape } from '../escaping.js';
import { keyOf } from '../letter-case.js';
import type { Properties } from '../model.js';
import { combine, fileName, fixSlashes, folderOf, fullPath } from '../paths.js';
import { type DirectoryFile, SOLUTION_PROPS, SOLUTION_TARGETS } from './directory-files.js';
import type { Importer } from './imports.js';
import { Stage } from './stage.js';

const PROPS_SEARCH = new Stage({}, { properties: SOLUTION_PROPS.rules });
const TARGETS_SEARCH = new Stage({}, { properties: SOLUTION_TARGETS.rules });

/** The imports of the project that MSBuild generates for a solution, around the properties that it sets. */
export function runSolution(importer: Importer, solution: string, presets: Properties): void {
  const { store, files } = importer;
  const folder = folderOf(solution);
  // The hooks of All.slnx are named after All.sln.
  const hookName = fileName(solution).replace(/\.slnx$/, '.sln');
  const importIfThere = (path: string): void => {
    if (files.kind(path) === 'file') importer.importFiles([path]);
  };
  const importDirectoryFile = (file: DirectoryFile, search: Stage): void => {
    importer.apply(search);
    const path = unescape(fixSlashes(store.get(file.path)));
    if (path && !areEqual(store.get(file.enabled), 'false')) importIfThere(fullPath(path, folder));
  };
  importDirectoryFile(SOLUTION_PROPS, PROPS_SEARCH);
  importIfThere(combine(folder, `before.${hookName}.targets`));
  for (const [name, value] of Object.entries(presets)) {
    // The configuration and the platform are only defaults.
    const isKept =
      store.isLocked(keyOf(name)) || (/^(configuration|platform)$/i.test(name) && store.isGiven(keyOf(name)));
    if (!isKept) store.set(keyOf(name), value);
  }
  importDirectoryFile(SOLUTION_TARGETS, TARGETS_SEARCH);
  importIfThere(combine(folder, `after.${hookName}.targets`));
}
