import { dirname, resolve } from 'node:path';

/** The file that a path written in `file` names. MSBuild takes either slash everywhere. */
export function resolveFrom(file: string, written: string): string {
  return resolve(dirname(file), written.replaceAll('\\', '/'));
}
