import { folderOf, fullPath } from './paths.js';

/** The file that a path written in `file` names. MSBuild takes either slash everywhere. */
export function resolveFrom(file: string, written: string): string {
  return fullPath(written.replaceAll('\\', '/').replace(/(?<=[^:/])\/+$/, ''), folderOf(file));
}
