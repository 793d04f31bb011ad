import {
  constants,
  copyFileSync,
  type Dirent,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { foldersUpFrom, isInside } from './paths.js';
import { errorCode, HOST, type Platform } from './platform.js';

const ASIDE = '.traverse-aside';
/** A file aside that has not changed for this long has lost its writer. */
const ABANDONED_MS = 300;
const ATTEMPTS = 100;

/** Nothing for a folder that is missing or cannot be read, which MSBuild's globs pass over too. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The nearest file of this name, in a folder or above it. */
export function findAbove(folder: string, name: string): string | undefined {
  return foldersUpFrom(folder)
    .map((each) => join(each, name))
    .find((file) => existsSync(file));
}

/** Replaces a file whole or not at all, making its folder if need be. A link at `path` is replaced, not followed. */
export function writeAtomic(path: string, bytes: Uint8Array | string, mode?: number): void {
  replace(path, (aside) => {
    writeFileSync(aside, bytes, { flag: 'wx', mode });
  });
}

/** As `writeAtomic`. The copy has the mode of the original, and shares its blocks where the disk can. */
export function copyAtomic(from: string, to: string): void {
  replace(to, (aside) => {
    copyFileSync(from, aside, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  });
}

/** A step at a time: Node's recursive mkdir never returns where a parent exists and yet takes no folder, as /proc. */
export function makeFolder(folder: string, mode?: number): void {
  const parent = dirname(folder);
  if (parent !== folder && !existsSync(parent)) makeFolder(parent, mode);
  try {
    mkdirSync(folder, mode);
  } catch (thrown) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw thrown;
  }
}

/** Whether this is the half-written file of a process that is writing, or was killed. */
export function isAside(path: string): boolean {
  return path.endsWith(ASIDE);
}

/** Writes a temporary file, the *aside*, and renames it. Its name is fixed, so the next write removes an abandoned one. */
function replace(path: string, create: (aside: string) => void): void {
  const aside = join(dirname(path), `.${basename(path).slice(-70)}${ASIDE}`);
  for (let attempt = 1, madeFolder = 0; ; attempt++) {
    try {
      create(aside);
      whileHeldOpen(() => {
        renameSync(aside, path);
      });
      return;
    } catch (thrown) {
      const code = errorCode(thrown);
      if (code === 'EEXIST' && attempt < ATTEMPTS) outwait(aside);
      else if (code === 'ENOENT' && madeFolder++ < 2) makeFolder(dirname(path));
      else {
        if (code !== 'EEXIST') removeQuietly(aside);
        throw thrown;
      }
    }
  }
}

/** Waits for another process that writes the same file, or removes what a dead one left. */
function outwait(aside: string): void {
  const state = (): string | undefined => {
    const stats = lstatSync(aside, { throwIfNoEntry: false });
    return stats && [stats.ino, stats.size, stats.ctimeMs].join();
  };
  const first = state();
  for (let waited = 0; waited < ABANDONED_MS; waited += 5) {
    sleep(5);
    if (!first || state() !== first) return;
  }
  rmSync(aside, { force: true });
}

/** Removes a file or link. Says whether it is gone. */
export function removeQuietly(path: string): boolean {
  try {
    rmSync(path, { force: true });
    return true;
  } catch {
    return false;
  }
}

/** Windows refuses to replace a file while a virus scanner, an indexer or an IDE reads it. That soon passes. */
export function whileHeldOpen(
  action: () => void,
  platform: Platform = HOST,
  pause: (ms: number) => void = sleep,
): void {
  for (let ms = 5; ; ms *= 2) {
    try {
      action();
      return;
    } catch (thrown) {
      const held = platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(thrown) ?? '');
      if (!held || ms > 2000) throw thrown;
      pause(ms);
    }
  }
}

function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/**
 * Whether a folder between `root` and `path` is a link or junction, so that writing or deleting `path` could touch
 * something elsewhere. Neither `root` nor `path` itself is looked at. True for a path that is not beneath `root`.
 */
export function reachesThroughLink(root: string, path: string): boolean {
  if (!isInside(root, path)) return true;
  for (let folder = dirname(path); !isInside(folder, root); folder = dirname(folder)) {
    try {
      if (lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink()) return true;
    } catch (thrown) {
      if (errorCode(thrown) !== 'ENOTDIR') return true;
    }
  }
  return false;
}
