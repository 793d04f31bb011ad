import { GRAPH } from '../diagnostics/codes/graph.js';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import type { Reference } from './reference.js';
import { spellingOnDisk } from './spelling.js';

export function missingProject({ path, position }: Reference, cwd: string): Diagnostic {
  const spelling = spellingOnDisk(path);
  const remedy =
    spelling === undefined
      ? 'Correct the path, or remove the reference.'
      : spelling === path
        ? 'It is a folder: name the project file in it.'
        : `The letter case differs from the disk: write ${displayPath(spelling, cwd)}.`;
  return error(GRAPH.missingProject, `The project ${displayPath(path, cwd)} does not exist. ${remedy}`, position);
}
