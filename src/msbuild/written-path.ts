import { folderOf, fullPath } from './paths.js';

/** The file that a path written in `file` names. MSBuild takes either slash everywhere. */
export function resolveFrom(file: string, written: string): string {
  const path = written.replaceAll('\\', '/');
  return fullPath(path.endsWith('/') ? path.replace(/(?<=[^:/])\/+$/, '') : path, folderOf(file));
}
