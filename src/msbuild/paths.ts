// Paths as System.IO.Path treats them, which differs from node:path: nothing is normalised unless asked,
// and a trailing separator is kept.
import { parse, resolve, sep } from 'node:path';

export const WINDOWS = sep === '\\';

export function isSeparator(character: string | undefined): boolean {
  return character === '/' || character === sep;
}

/** MSBuild reads a backslash as a separator on every system. */
export function fixSlashes(path: string): string {
  return WINDOWS || !path.includes('\\') ? path : path.replaceAll('\\', '/');
}

export function isRooted(path: string): boolean {
  return isSeparator(path[0]) || (WINDOWS && path[1] === ':');
}

export function rootOf(path: string): string {
  return parse(path).root;
}

export function combine(first: string, second: string): string {
  if (!first || isRooted(second)) return second;
  return !second || isSeparator(first.at(-1)) ? first + second : first + sep + second;
}

const NOT_NORMAL = /\/(\.?\.?\/|\.\.?$)/;

export function fullPath(path: string, base: string): string {
  // Most paths only start with some parent steps, and resolve() takes ten times as long over them.
  let folder = base;
  let start = 0;
  for (; folder.length > 1 && path.startsWith('../', start); start += 3)
    folder = folder.slice(0, folder.lastIndexOf('/'));
  const joined = path[0] === '/' ? path : `${folder}/${path.slice(start)}`;
  if (!WINDOWS && path && base[0] === '/' && !base.endsWith('/') && !NOT_NORMAL.test(base) && !NOT_NORMAL.test(joined))
    return joined;
  const full = resolve(base, path);
  return isSeparator(path.at(-1)) ? withTrailingSlash(full) : full;
}

export function withTrailingSlash(path: string): string {
  return !path || isSeparator(path.at(-1)) ? path : path + sep;
}

function nameStart(path: string): number {
  return Math.max(path.lastIndexOf('/'), WINDOWS ? path.lastIndexOf('\\') : -1) + 1;
}

export function fileName(path: string): string {
  return path.slice(nameStart(path));
}

/** Empty for a root and for a bare name. */
export function folderOf(path: string): string {
  const last = path.lastIndexOf('/');
  if (!WINDOWS && last > 0 && !path.includes('//')) return path.slice(0, last);
  const root = WINDOWS ? rootOf(path).length : Number(path.startsWith('/'));
  if (path.length <= root) return '';
  let end = Math.max(nameStart(path), root);
  while (end > root && isSeparator(path[end - 1])) end--;
  const folder = path.slice(0, end);
  return WINDOWS ? folder.replace(/(?!^)[\\/]+|\//g, '\\') : folder.replace(/\/{2,}/g, '/');
}

export function stemOf(path: string): string {
  const name = fileName(path);
  const dot = name.lastIndexOf('.');
  return dot < 0 ? name : name.slice(0, dot);
}

export function extensionOf(path: string): string {
  const name = fileName(path);
  const dot = name.lastIndexOf('.');
  return dot < 0 || dot === name.length - 1 ? '' : name.slice(dot);
}

/** The file that a path written in `file` names. MSBuild takes either slash everywhere. */
export function resolveFrom(file: string, written: string): string {
  const path = written.replaceAll('\\', '/');
  return fullPath(path.endsWith('/') ? path.replace(/(?<=[^:/])\/+$/, '') : path, folderOf(file));
}
