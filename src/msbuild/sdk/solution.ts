import { areEqual } from '../conditions/compare.js';
import { unescape } from '../escaping.js';
import type { Properties } from '../model.js';
import { combine, fileName, fixSlashes, folderOf, fullPath } from '../paths.js';
import type { Importer } from './imports.js';
import { directoryFile, keep } from './rules.js';
import { keyOf, Stage } from './stage.js';

const searchFor = (file: string): Stage => new Stage({}, { properties: directoryFile(file, keep) });

/** The imports of the project that MSBuild generates for a solution, around the properties that it sets. */
export function runSolution(importer: Importer, solution: string, presets: Properties): void {
  const { store, files } = importer;
  const folder = folderOf(solution);
  // The hooks of All.slnx are named after All.sln.
  const hookName = fileName(solution).replace(/\.slnx$/, '.sln');
  const importIfThere = (path: string): void => {
    if (files.kind(path) === 'file') importer.importFiles([path]);
  };
  const importDirectoryFile = (extension: 'props' | 'targets'): void => {
    importer.apply(searchFor(`Directory.Solution.${extension}`));
    const path = unescape(fixSlashes(store.get(`directorysolution${extension}path`)));
    if (path && !areEqual(store.get(`importdirectorysolution${extension}`), 'false'))
      importIfThere(fullPath(path, folder));
  };
  importDirectoryFile('props');
  importIfThere(combine(folder, `before.${hookName}.targets`));
  for (const [name, value] of Object.entries(presets)) {
    // The configuration and the platform are only defaults.
    const isKept =
      store.isLocked(keyOf(name)) || (/^(configuration|platform)$/i.test(name) && store.isGiven(keyOf(name)));
    if (!isKept) store.set(keyOf(name), value);
  }
  importDirectoryFile('targets');
  importIfThere(combine(folder, `after.${hookName}.targets`));
}
