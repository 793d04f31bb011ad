import { HOST, pathsOf, type Platform } from './platform.js';

/** Equal for two spellings of one absolute, normal path. The usual disks of Windows and macOS ignore letter case. */
export function pathKey(path: string, platform: Platform = HOST): string {
  if (platform === 'darwin') return path.normalize('NFC').toLowerCase();
  if (platform === 'win32') return withoutLongPrefix(path.replaceAll('/', '\\')).toLowerCase();
  return path;
}

function withoutLongPrefix(path: string): string {
  if (!path.startsWith('\\\\?\\')) return path;
  return /^UNC\\/i.test(path.slice(4)) ? `\\${path.slice(7)}` : path.slice(4);
}

/** Whether `path` is `folder` or lies beneath it. Both are absolute and normal; the disk is not asked. */
export function isInside(folder: string, path: string, platform: Platform = HOST): boolean {
  const outer = pathKey(folder, platform);
  const inner = pathKey(path, platform);
  if (!inner.startsWith(outer)) return false;
  const separator = platform === 'win32' ? '\\' : '/';
  return inner.length === outer.length || outer.endsWith(separator) || inner[outer.length] === separator;
}

/** A folder and each one above it, up to the disk's root. */
export function foldersUpFrom(start: string, platform: Platform = HOST): string[] {
  const paths = pathsOf(platform);
  const folders = [start];
  for (let above = paths.dirname(start); above !== folders.at(-1); above = paths.dirname(above)) folders.push(above);
  return folders;
}
