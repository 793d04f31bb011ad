import { basename } from 'node:path';
import { messageOf } from '../../diagnostics/diagnostic.js';
import { pathKey } from '../../platform/paths.js';
import { withoutComments } from '../json-comments.js';
import { resolveFrom } from '../paths.js';
import { badSolution, type Solution } from './solution.js';

export interface SolutionFilter {
  readonly path: string;
  /** Absolute, as are the projects. */
  readonly solution: string;
  readonly projects: readonly string[];
}

const FORM = 'A filter has the form { "solution": { "path": "All.sln", "projects": ["App/App.csproj"] } }.';

/** MSBuild allows comments and trailing commas. */
const STRING_OR_TRAILING_COMMA = /("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g;

export function parseSlnf(path: string, text: string): SolutionFilter {
  let json: { solution?: { path?: unknown; projects?: unknown } } | null;
  try {
    json = JSON.parse(withoutComments(text).replace(STRING_OR_TRAILING_COMMA, '$1')) as typeof json;
  } catch (thrown) {
    throw badSolution(`This is not JSON: ${messageOf(thrown)}. ${FORM}`, { file: path });
  }
  const { path: written, projects } = json?.solution ?? {};
  const listed = Array.isArray(projects) && projects.every((project) => typeof project === 'string');
  if (typeof written !== 'string' || !/\.slnx?$/i.test(written) || !listed) throw badSolution(FORM, { file: path });
  const solution = resolveFrom(path, written);
  return { path, solution, projects: projects.map((project) => resolveFrom(solution, project)) };
}

export function applyFilter(filter: SolutionFilter, solution: Solution): Solution {
  const present = new Set(solution.projects.map((project) => pathKey(project.path)));
  const stranger = filter.projects.find((path) => !present.has(pathKey(path)));
  if (stranger) {
    const message = `The filter names ${basename(stranger)}, which is not in ${basename(solution.path)} under that path. Paths in a filter are relative to the solution.`;
    throw badSolution(message, { file: filter.path });
  }
  const kept = new Set(filter.projects.map((path) => pathKey(path)));
  const projects = solution.projects.map((project) => ({ ...project, filteredOut: !kept.has(pathKey(project.path)) }));
  return { ...solution, projects };
}
