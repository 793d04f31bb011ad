import { accessSync, chmodSync, constants, lstatSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { MACHINE } from '../diagnostics/codes/machine.js';
import { InputError, messageOf } from '../diagnostics/diagnostic.js';
import type { Environment } from './environment.js';
import { makeFolder } from './files.js';
import { foldersUpFrom } from './paths.js';
import { HOST, pathsOf, variable, type Platform } from './platform.js';

/** Where outputs are cached. It may be shared between users and wiped at any time. It is not created here. */
export function cacheFolder(env: Environment, platform: Platform = HOST): string {
  const chosen = variable(env, 'TRAVERSE_CACHE_DIR', platform);
  return chosen ? pathsOf(platform).resolve(chosen) : userFolder('cache', env, platform);
}

/** Where each system wants a program's files of this kind. */
export function userFolder(kind: 'cache' | 'state', env: Environment, platform: Platform): string {
  const paths = pathsOf(platform);
  const absolute = (name: string): string | undefined => {
    const value = variable(env, name, platform);
    return value && paths.isAbsolute(value) ? value : undefined;
  };
  const home = (): string => absolute(platform === 'win32' ? 'USERPROFILE' : 'HOME') ?? accountHome();
  if (platform === 'win32') {
    return paths.join(absolute('LOCALAPPDATA') ?? paths.join(home(), 'AppData', 'Local'), 'traverse', kind);
  }
  if (platform === 'darwin') {
    return paths.join(home(), 'Library', kind === 'cache' ? 'Caches' : 'Application Support', 'traverse');
  }
  const base = absolute(kind === 'cache' ? 'XDG_CACHE_HOME' : 'XDG_STATE_HOME');
  return paths.join(base ?? paths.join(home(), kind === 'cache' ? '.cache' : '.local/state'), 'traverse');
}

/** A container may run under a user id that has no account, and so no home. */
function accountHome(): string {
  try {
    return homedir() || tmpdir();
  } catch {
    return tmpdir();
  }
}

/** An existing folder that only this user can enter or replace, for what gets executed or connected to. */
export function privateFolder(env: Environment): string {
  return (
    chosenPrivateFolder(env, 'TRAVERSE_PRIVATE_DIR') ??
    makePrivate(userFolder('state', env, HOST)) ??
    temporaryPrivateFolder()
  );
}

/** The folder that a setting names, made private. Nothing where it is not set. */
export function chosenPrivateFolder(env: Environment, setting: string): string | undefined {
  const chosen = variable(env, setting);
  if (!chosen) return undefined;
  const folder = makePrivate(resolve(chosen));
  if (folder) return folder;
  throw new InputError(
    MACHINE.folderNotPrivate,
    `${setting} names a folder that cannot be written, or that another user could change. Name one that is yours alone.`,
  );
}

let lastResort: string | undefined;

/** Its usual name can be guessed, so another user may have taken it. */
export function temporaryPrivateFolder(): string {
  const usual = join(tmpdir(), `traverse-${process.getuid?.() ?? 'user'}`);
  return makePrivate(usual) ?? (lastResort ??= folderUntilExit(`${usual}-`));
}

/** No later command would find it, so it goes with this one. */
function folderUntilExit(prefix: string): string {
  try {
    const folder = mkdtempSync(prefix);
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    return folder;
  } catch (thrown) {
    const message = `traverse needs a folder of its own, and could make none (${messageOf(thrown)}). Set TRAVERSE_PRIVATE_DIR to one that is yours alone.`;
    throw new InputError(MACHINE.folderNotPrivate, message);
  }
}

export interface Ownership {
  readonly uid: number;
  readonly gid: number;
  readonly mode: number;
}

/** Whether nobody but the user and root can have put anything in a folder, or can swap it for another. */
export function isPrivate(folder: Ownership, parents: readonly Ownership[], user: number): boolean {
  // A group with the user's own number is the user's private group.
  const othersWrite = ({ mode, gid }: Ownership): boolean => (mode & (gid === user ? 0o002 : 0o022)) !== 0;
  const sticky = ({ mode }: Ownership): boolean => (mode & 0o1000) !== 0;
  const safe = (parent: Ownership): boolean =>
    (parent.uid === user || parent.uid === 0) && (!othersWrite(parent) || sticky(parent));
  return folder.uid === user && !othersWrite(folder) && parents.every(safe);
}

function makePrivate(path: string): string | undefined {
  try {
    makeFolder(path, 0o700);
    accessSync(path, constants.W_OK);
    const user = process.getuid?.();
    // Windows has no modes: there the access list of the user's profile keeps others out.
    if (user === undefined) return path;
    if (lstatSync(path).uid !== user) return undefined;
    const folder = realpathSync.native(path);
    const stats = lstatSync(folder);
    const parents = foldersUpFrom(dirname(folder)).map((parent) => lstatSync(parent));
    if (!isPrivate(stats, parents, user)) return undefined;
    if (stats.mode & 0o077) chmodSync(folder, 0o700);
    return folder;
  } catch {
    return undefined;
  }
}
