import { fileName, fixSlashes, fullPath, isSeparator, withTrailingSlash } from '../paths.js';
import { hasWildcards, matchesName, matchesRest, parseGlob } from './pattern.js';

/** What a pattern is matched against: the full path in lower case, whether or not the text is a path at all. */
export function matchKey(path: string, folder: string): string {
  return fullPath(fixSlashes(path), folder).toLowerCase();
}

/** What literal text is compared by: a trailing slash does not count, and what can be no path is taken as it is. */
export function identityKey(text: string, folder: string, key: string = matchKey(text, folder)): string {
  // eslint-disable-next-line no-control-regex -- no path may hold these
  if (/[|\0-\x1f]/.test(text) || /["<>:*?]/.test(fileName(fixSlashes(text)))) return text.toLowerCase();
  return isSeparator(key.at(-1)) ? key.slice(0, -1) : key;
}

/** Tests the {@link matchKey} of a path. The file need not exist. */
export function globMatcher(pattern: string, folder: string): (key: string) => boolean {
  const glob = hasWildcards(pattern) ? parseGlob(pattern) : null;
  if (!glob) {
    const literal = matchKey(pattern, folder);
    return (key) => key === literal;
  }
  const base = withTrailingSlash(matchKey(glob.fixed, folder));
  const rules = { ...glob, simple: false };
  return (key) => key.startsWith(base) && matchesRest(rules, key.slice(base.length));
}

/**
 * As {@link globMatcher}, for items that a list already holds; nothing for a malformed pattern. Here MSBuild has a
 * shortcut for one name after `**`, which accepts any name, and under which `**` alone asks for a name with a dot.
 */
export function itemMatcher(pattern: string, folder: string): ((key: string) => boolean) | undefined {
  const name = pattern === '**' ? '*.*' : /^\*\*[\\/](?!\*\*$)([^\\/]*)$/.exec(pattern)?.[1]?.toLowerCase();
  if (name === undefined) return parseGlob(pattern) ? globMatcher(pattern, folder) : undefined;
  const base = folder.toLowerCase();
  return (key) => key.startsWith(base) && matchesName(name, fileName(key));
}

/** Whether a path matches an MSBuild pattern, ignoring letter case. Either may be relative to `folder`. */
export function matchesGlob(pattern: string, path: string, folder: string): boolean {
  return globMatcher(pattern, folder)(matchKey(path, folder));
}
