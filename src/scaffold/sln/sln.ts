import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { SCAFFOLD } from '../../diagnostics/codes/scaffold.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { displayPath } from '../../diagnostics/format.js';
import { isSolution } from '../../msbuild/solutions/solution.js';
import { readText } from '../../msbuild/text-files.js';
import { entriesOf } from '../../platform/files.js';
import { pathKey } from '../../platform/paths.js';
import { prepareDestination, replaceDestination } from '../../report/files/destination.js';
import { count, shortList } from '../../report/phrases.js';
import { projectsOfSolution } from '../solution-projects.js';
import { arrange } from './arrangement.js';
import { slnfText, slnText, slnxText } from './formats.js';
import { authorshipOf } from './signature.js';

const WHOLE_SOLUTION = /\.slnx?$/i;

/** Paths are absolute. */
export interface SolutionRequest {
  readonly file: string;
  /** The selection and all that it references. */
  readonly projects: readonly string[];
  readonly allProjects: readonly string[];
  readonly entry: string;
  readonly root: string;
  readonly cwd: string;
  /** The solution that a filter is to narrow. */
  readonly solution?: string;
  readonly force: boolean;
}

interface Output {
  readonly file: string;
  readonly text: string;
  readonly contents: string;
}

export function solutionFileOf(file: string | undefined): string {
  if (file && isSolution(file)) return file;
  const message = 'Name the solution to write with -o, and end the name with .slnx, .sln or .slnf.';
  throw new InputError(SCAFFOLD.notASolution, message, file ? { file } : undefined);
}

function wholeSolution(file: string, projects: readonly string[], root: string): Output {
  const format = extname(file).toLowerCase() === '.slnx' ? slnxText : slnText;
  return { file, text: format(arrange(projects, root), file), contents: count(projects.length, 'project') };
}

function missingFrom(solution: string, projects: readonly string[]): string[] {
  const present = new Set(projectsOfSolution(solution).map((path) => pathKey(path)));
  return projects.filter((path) => !present.has(pathKey(path)));
}

function namedSolution(solution: string, { projects, cwd }: SolutionRequest): string {
  if (!WHOLE_SOLUTION.test(solution)) {
    throw new InputError(SCAFFOLD.notASolution, 'A filter narrows a .sln or a .slnx. Name one.', { file: solution });
  }
  const missing = missingFrom(solution, projects).map((path) => displayPath(path, cwd));
  if (missing.length === 0) return solution;
  const message = `The solution lacks ${shortList(missing, 5)}. Add what is missing, or leave out --solution.`;
  throw new InputError(SCAFFOLD.notInSolution, message, { file: solution });
}

/** The entry, or a solution beside the filter, beside the entry or at the top, that has all the projects. */
function nearbySolution({ file, entry, root, projects }: SolutionRequest, companion: string): string | undefined {
  const folders = [dirname(file), dirname(entry), root];
  const nearby = folders.flatMap((folder) =>
    entriesOf(folder)
      .map(({ name }) => join(folder, name))
      .sort(),
  );
  return [...new Set([entry, ...nearby])].find((candidate) => {
    try {
      return WHOLE_SOLUTION.test(candidate) && candidate !== companion && missingFrom(candidate, projects).length === 0;
    } catch (thrown) {
      if (thrown instanceof InputError) return false;
      throw thrown;
    }
  });
}

/** A filter cannot stand alone. Where no solution suits it, one of the whole graph is written beside it. */
function filterOutputs(request: SolutionRequest): Output[] {
  const { file, projects, cwd } = request;
  const companion = file.replace(/\.slnf$/i, '.all.sln');
  const existing = request.solution ? namedSolution(request.solution, request) : nearbySolution(request, companion);
  const solution = existing ?? companion;
  const contents = `${count(projects.length, 'project')} of ${displayPath(solution, cwd)}`;
  const filter = { file, text: slnfText(projects, solution, file), contents };
  return existing ? [filter] : [wholeSolution(companion, request.allProjects, request.root), filter];
}

function refuseToOverwrite(file: string): void {
  const authorship = existsSync(file) ? authorshipOf(readText(file)) : 'traverse';
  if (authorship === 'traverse') return;
  const cause = authorship === 'edited' ? 'was edited after traverse wrote it' : 'was not written by traverse';
  const message = `This solution ${cause}. Choose another name, or pass --force to replace it.`;
  throw new InputError(SCAFFOLD.wouldOverwrite, message, { file });
}

/** Gives a line for each file written. */
export function writeSolution(request: SolutionRequest): string[] {
  const { file, projects, root, cwd } = request;
  if (projects.length === 0) {
    throw new InputError(
      SCAFFOLD.noProjects,
      'The selection has no project, so there is no solution to write. Widen it.',
    );
  }
  const outputs = WHOLE_SOLUTION.test(file) ? [wholeSolution(file, projects, root)] : filterOutputs(request);
  for (const output of outputs) {
    prepareDestination(output.file);
    if (!request.force) refuseToOverwrite(output.file);
  }
  for (const output of outputs) {
    // An IDE that has the solution open asks to reload it at every write.
    const unchanged = existsSync(output.file) && readText(output.file) === output.text.replace(/^\ufeff/, '');
    if (!unchanged) replaceDestination(output.file, output.text);
  }
  return outputs.map((output) => `Wrote ${displayPath(output.file, cwd)}: ${output.contents}.`);
}
