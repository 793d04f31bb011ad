import { HOST } from '../platform/platform.js';
import { memoize } from './memo.js';

/** A name in lower case, by which MSBuild compares it. All who use a name share one string. */
export const keyOf = memoize((name) => name.toLowerCase());

/** Upper case that keeps the length, as in .NET: `ß` stays. */
export function upperCase(text: string): string {
  const upper = text.toUpperCase();
  if (upper.length === text.length) return upper;
  return text.replace(/./gsu, (letter) =>
    letter.toUpperCase().length > letter.length ? letter : letter.toUpperCase(),
  );
}

/** The order of `StringComparer.OrdinalIgnoreCase`. */
export function sortIgnoringCase(paths: Iterable<string>): string[] {
  return Array.from(paths, (path) => ({ path, key: upperCase(path) }))
    .sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0))
    .map(({ path }) => path);
}

/** A file's name as .NET compares it: exactly on Linux, and in any letter case elsewhere. */
export function fileNameKey(name = ''): string {
  return HOST === 'linux' ? name : name.toLowerCase();
}
