import { dirname, join, relative, resolve } from 'node:path';
import type { Footprint } from '../../msbuild/files.js';
import { globMatcher, matchKey } from '../../msbuild/globs/match.js';
import type { Project } from '../../msbuild/model.js';
import type { EvaluatedProject } from '../../msbuild/project.js';
import { ancestorsOf, type Changes } from './changes.js';
import type { Change } from './git.js';

/** Output, dot-folders, and the files of other projects and of MSBuild, which count only where they are imported. */
const NOT_SOURCE =
  /^(bin|obj)[\\/]|(^|[\\/])\.[^\\/]*[\\/]|\.(\w*proj|sln[xf]?|user)$|(^|[\\/])Directory\.(Build|Packages|Solution)\.\w+$/i;

const DIRECTORY_FILES = ['Directory.Build.props', 'Directory.Build.targets', 'Directory.Packages.props'];

/** The changes to files that evaluation read or looked for. `real` is MSBuild's evaluation if it was asked, else `own`. */
export function evaluationChanges(own: EvaluatedProject | undefined, real: Project, changes: Changes): Change[] {
  const { read, tested, listed } = own?.footprint() ?? searchesOf(real);
  const files = [real.path, ...real.imports, ...read];
  const sought = [
    ...tested.flatMap((path) => changes.of(path) ?? []),
    ...listed.flatMap((folder) => changes.beneath(folder).filter(({ path }) => dirname(path) === resolve(folder))),
  ];
  const found = [
    ...files.flatMap((path) => changes.of(path) ?? []),
    ...sought.filter(({ kind }) => kind !== 'changed'),
  ];
  return [...new Set(found)];
}

/** MSBuild does not tell where it looked, but it looks for these from the project upwards until it finds one. */
function searchesOf({ path, imports }: Project): Footprint {
  const tested = DIRECTORY_FILES.flatMap((name) => {
    const candidates = ancestorsOf(path).map((folder) => join(folder, name));
    return candidates.slice(0, candidates.findLastIndex((candidate) => imports.includes(candidate)) + 1 || undefined);
  });
  return { read: [], tested, listed: [] };
}

/** Whether a file in a project's folder is taken to be one of its inputs. */
export function isSource(folder: string, { path }: Change): boolean {
  const inside = relative(folder, path);
  // The web SDKs publish dot-folders there too, such as .well-known.
  return /^wwwroot[\\/]/i.test(inside) || !NOT_SOURCE.test(inside);
}

/** The first change that one of the patterns matches. They are relative to `folder`. */
export function matching(patterns: readonly string[], folder: string, changes: Changes): Change | undefined {
  for (const pattern of patterns) {
    const fixed = resolve(folder, pattern.replaceAll('\\', '/').replace(/[^/]*[*?].*$/s, ''));
    const whole = changes.of(fixed);
    if (whole) return whole;
    if (!/[*?]/.test(pattern)) continue;
    const matches = globMatcher(pattern, folder);
    const found = changes.beneath(fixed).find((change) => change.folder || matches(matchKey(change.path, folder)));
    if (found) return found;
  }
  return undefined;
}
