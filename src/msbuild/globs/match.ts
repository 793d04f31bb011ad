import { resolve } from 'node:path';
import { fixSlashes, withTrailingSlash } from '../paths.js';
import { hasWildcards, matchesRest, parseGlob } from './pattern.js';

/** What Remove, Update and Exclude compare: the full path in lower case, whether or not the text is a path at all. */
export function pathKey(path: string, folder: string): string {
  return resolve(folder, fixSlashes(path)).toLowerCase();
}

/** Tests the {@link pathKey} of a path. The file need not exist. */
export function globMatcher(pattern: string, folder: string): (key: string) => boolean {
  const glob = hasWildcards(pattern) ? parseGlob(pattern) : null;
  if (!glob) {
    const literal = pathKey(pattern, folder);
    return (key) => key === literal;
  }
  const base = withTrailingSlash(pathKey(glob.fixed, folder));
  const rules = glob.fixed || glob.folders.length !== 1 ? { ...glob, simple: false } : glob;
  return (key) => key.startsWith(base) && matchesRest(rules, key.slice(base.length));
}

/** Whether a path matches an MSBuild pattern, ignoring letter case. Either may be relative to `folder`. */
export function matchesGlob(pattern: string, path: string, folder: string): boolean {
  return globMatcher(pattern, folder)(pathKey(path, folder));
}
