import { basename, dirname, extname, isAbsolute, resolve } from 'node:path';
import { Minimatch } from 'minimatch';
import { GRAPH } from '../../diagnostics/codes/graph.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { displayPath } from '../../diagnostics/format.js';
import { nearest } from '../../diagnostics/nearest.js';
import type { Graph, ListedProject } from '../model.js';

type Named = Pick<ListedProject, 'path' | 'traversals'> & { readonly kind?: ListedProject['kind'] };

/**
 * The projects that a pattern names: by name, file name or path; failing that, by a folder that holds them or the path
 * of a traversal that lists them. Letter case is ignored.
 */
function matchProjects<T extends Named>(projects: readonly T[], pattern: string, cwd: string): T[] {
  const written = pattern.replaceAll('\\', '/');
  const plain = isAbsolute(written) || /^\.|\/$/.test(written) ? displayPath(resolve(cwd, written), cwd) : written;
  const glob = new Minimatch(plain, { dot: true, nocase: true, nonegate: true, nocomment: true, noext: true });
  const equals = (text: string): boolean => text.toLowerCase() === plain.toLowerCase();
  const matches = (text: string): boolean => equals(text) || glob.match(text);
  // `**` does not cross `..`, yet a project above the current folder is to match `**/App.csproj`.
  const matchesPath = (path: string): boolean => {
    const shown = displayPath(path, cwd);
    return matches(shown) || (plain.startsWith('**') && matches(shown.replace(/^(\.\.\/)+/, '')));
  };
  const direct = projects.filter((project) => namesOf(project).some(matches) || matchesPath(project.path));
  if (direct.length) return direct;
  return projects.filter(
    ({ path, traversals }) =>
      foldersOf(path, cwd).some(matches) || traversals.some((traversal) => equals(displayPath(traversal, cwd))),
  );
}

/** As `matchProjects`, for a flag. A pattern that names nothing is a mistake, so it is refused. */
export function matchFlag(
  flag: '--project' | '--exclude' | 'why',
  pattern: string,
  { graph, projects, cwd }: { graph: Graph; projects: readonly ListedProject[]; cwd: string },
): ListedProject[] {
  const found = matchProjects(projects, pattern, cwd);
  if (found.length) return found;
  const skips = graph.skipped.map((skip) => ({ ...skip, traversals: [] }));
  const [skipped] = matchProjects(skips, pattern, cwd);
  if (skipped && flag === '--exclude') return [];
  const known = projects.flatMap((project) => [...namesOf(project), displayPath(project.path, cwd)]);
  const suggestion = nearest(pattern, known);
  const remedy = skipped
    ? `${displayPath(skipped.path, cwd)} is skipped. ${skipped.reason}`.trim()
    : suggestion
      ? `Did you mean ${suggestion}?`
      : "'traverse list' prints the projects.";
  throw new InputError(
    GRAPH.patternMatchesNothing,
    `${flag === 'why' ? `'${pattern}'` : `${flag} ${pattern}`} matches no project. ${remedy}`,
  );
}

function namesOf({ path, kind }: Named): string[] {
  return kind === 'command' ? [basename(path)] : [basename(path, extname(path)), basename(path)];
}

function foldersOf(path: string, cwd: string): string[] {
  const folders: string[] = [];
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    const shown = displayPath(folder, cwd);
    folders.push(shown);
    if (shown === '.' || shown.endsWith('..') || folder === dirname(folder)) return folders;
  }
}
