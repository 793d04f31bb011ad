// What happened in a folder before it was watched, as far as the times on the disk tell.
import { existsSync, lstatSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { entriesOf } from '../../platform/files.js';
import { foldersUpFrom } from '../../platform/paths.js';

/** File times come from a coarser clock than `Date.now()`. */
const CLOCK_SLACK_MS = 10;

/** The files of a folder that were written, and the folders in it that were made. */
export function writtenSince(folder: string, since: number): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    return isRecent(path, entry.isDirectory() ? 'birthtimeMs' : 'ctimeMs', since) ? [path] : [];
  });
}

/** A file that has gone has no time, but its going changed the nearest folder that is left. */
export function deletedSince(file: string, since: number): boolean {
  if (existsSync(file)) return false;
  const left = foldersUpFrom(dirname(file)).find((folder) => existsSync(folder));
  return left !== undefined && isRecent(left, 'ctimeMs', since);
}

function isRecent(path: string, time: keyof Stats & `${string}Ms`, since: number): boolean {
  try {
    return lstatSync(path)[time] >= since - CLOCK_SLACK_MS;
  } catch {
    return false;
  }
}
