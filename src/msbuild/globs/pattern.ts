import { memoize } from '../memo.js';
import { WINDOWS } from '../paths.js';

// minimatch is as fast, but it has one rule for letter case where MSBuild has one for the fixed folders and another
// for the rest, and it cannot say which folders a search may skip by MSBuild's rules for Exclude.

/** A pattern in MSBuild's three parts. Slashes are forward, and what follows the first wildcard is lower case. */
export interface Glob {
  /** The folders before the first wildcard as written, with a trailing slash. */
  readonly fixed: string;
  readonly folders: readonly string[];
  readonly name: string;
  /**
   * Whether the folders are none, `**`, or one name between two `**`. MSBuild follows these folder by folder, and
   * matches all others against the path as it is spelled, with slightly different rules for the name.
   */
  readonly simple: boolean;
}

export const ANY_DEPTH = '**';

export function hasWildcards(text: string): boolean {
  return text.includes('*') || text.includes('?');
}

/** Whether escaped text is a pattern. One escaped wildcard makes all of them ordinary characters. */
export function isPattern(escaped: string): boolean {
  return hasWildcards(escaped) && !/%(2a|3f)/i.test(escaped);
}

/** Null for a malformed pattern, which MSBuild takes as literal text. */
export const parseGlob = memoize((pattern: string): Glob | null => {
  // eslint-disable-next-line no-control-regex -- no path may hold these
  if (/\.\.\.|[|\0-\x1f]/.test(pattern) || ![-1, 1].includes(pattern.lastIndexOf(':'))) return null;
  const text = pattern.replaceAll('\\', '/');
  const wildcard = text.search(/[*?]/);
  const fixed = text.slice(0, text.lastIndexOf('/', wildcard < 0 ? Infinity : wildcard) + 1);
  const written = text.slice(fixed.length).toLowerCase().split('/');
  if (written.at(-1) === ANY_DEPTH) written.push('*.*');
  const name = written.pop() ?? '';
  const folders = written.filter(Boolean);
  const misplaced = (part: string): boolean => part !== ANY_DEPTH && part.includes(ANY_DEPTH);
  if (misplaced(name) || folders.some((folder) => misplaced(folder) || folder.includes('..'))) return null;
  const simple =
    folders.length === 0 ||
    (folders[0] === ANY_DEPTH && (folders.length === 1 || (written.length === 3 && written[2] === ANY_DEPTH)));
  return { fixed, folders, name, simple };
});

/** Matches one lower-case name. Only the last star is ever retried, so no pattern takes exponential time. */
export function matchesName(pattern: string, name: string): boolean {
  let at = 0;
  let next = 0;
  let star = -1;
  let resume = 0;
  while (at < name.length) {
    const wanted = pattern[next];
    if (wanted === '*') {
      star = next++;
      resume = at;
    } else if (wanted === '?' || wanted === name[at]) {
      next++;
      at++;
    } else if (star < 0) {
      return false;
    } else {
      next = star + 1;
      at = ++resume;
    }
  }
  while (pattern[next] === '*') next++;
  return next === pattern.length;
}

export function matchesFileName({ name: pattern, simple }: Glob, name: string): boolean {
  if (pattern === '*.*') return true;
  if (simple) return matchesName(pattern, name);
  if (!pattern.endsWith('.')) return matchesName(pattern.replaceAll('*.*', '*'), name);
  const dots = (text: string): number => text.split('.').length;
  return dots(name) === dots(pattern) - 1 && matchesName(pattern.slice(0, -1), name);
}

/** How many of a glob's folders the path so far matches. With `**` there can be several answers. */
export type Progress = readonly number[];

export function start(glob: Glob): Progress {
  return withSkips(glob, [0]);
}

export function enter(glob: Glob, progress: Progress, folder: string): Progress {
  const next: number[] = [];
  for (const index of progress) {
    const pattern = glob.folders[index];
    if (pattern === ANY_DEPTH) next.push(index);
    else if (pattern !== undefined && matchesName(pattern, folder)) next.push(index + 1);
  }
  return withSkips(glob, next);
}

export function isComplete(glob: Glob, progress: Progress): boolean {
  return progress.includes(glob.folders.length);
}

/** `**` may stand for no folder at all. */
function withSkips(glob: Glob, indexes: readonly number[]): Progress {
  const reached: number[] = [];
  for (let index of indexes) {
    for (; !reached.includes(index); index++) {
      reached.push(index);
      if (glob.folders[index] !== ANY_DEPTH) break;
    }
  }
  return reached;
}

/** Whether the part of a path after the fixed folders matches. */
export function matchesRest(glob: Glob, rest: string): boolean {
  const parts = rest.toLowerCase().split(WINDOWS ? /[\\/]/ : '/');
  if (!matchesFileName(glob, parts.pop() ?? '')) return false;
  let progress = start(glob);
  for (const part of parts) progress = enter(glob, progress, part);
  return isComplete(glob, progress);
}
