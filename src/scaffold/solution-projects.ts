import { SCAFFOLD } from '../diagnostics/codes/scaffold.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { readSolution } from '../msbuild/solutions/read.js';
import { isSolution } from '../msbuild/solutions/solution.js';

/** The full paths of the projects in a solution, or of those that a filter keeps. */
export function projectsOfSolution(file: string): string[] {
  if (!isSolution(file)) {
    throw new InputError(SCAFFOLD.notASolution, 'This is no solution. Name a .sln, .slnx or .slnf file.', { file });
  }
  return readSolution(file).projects.flatMap(({ path, filteredOut }) => (filteredOut ? [] : [path]));
}
