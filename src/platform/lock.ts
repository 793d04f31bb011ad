import { createHash } from 'node:crypto';
import { closeSync, constants, ftruncateSync, openSync, readFileSync, realpathSync, writeSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { posix } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { MACHINE } from '../diagnostics/codes/machine.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { runsUnder } from './enclosing-runs.js';
import { temporaryPrivateFolder } from './folders.js';
import { onLines } from './lines.js';
import { pathKey } from './paths.js';
import { errorCode, HOST, type Platform } from './platform.js';

export interface Holder {
  /** 0 where the holder does not answer, as when it is suspended. */
  readonly pid: number;
  /** Such as `traverse build`. */
  readonly command: string;
}

export type Release = () => void;

/** Something that the kernel takes back when its holder dies, so that no lock is ever stale. */
export interface Lock {
  readonly kind: 'socket' | 'file';
  readonly name: string;
}

const SILENT_HOLDER: Holder = { pid: 0, command: 'traverse' };
/** BSD's flag for taking `flock` as a file is opened. Node passes it on, but has no name for it. */
const O_EXLOCK = 0x20;

export function lockFor(path: string, platform: Platform, lockFolder: () => string = temporaryPrivateFolder): Lock {
  const name = `traverse-lock-${createHash('sha256').update(pathKey(path, platform)).digest('hex').slice(0, 32)}`;
  if (platform === 'darwin') return { kind: 'file', name: posix.join(lockFolder(), name) };
  // Versions of Node differ in whether they pad an abstract name with zeros, so this one leaves no room.
  return { kind: 'socket', name: platform === 'linux' ? `\0${name}`.padEnd(108, '-') : `\\\\.\\pipe\\${name}` };
}

/** Waits for sole use of a folder, in which nothing is written. Rejects with the signal's reason on abort. */
export async function acquireLock(
  folder: string,
  onWait: (holder: Holder) => void,
  signal?: AbortSignal,
): Promise<Release> {
  const lock = lockFor(realpathSync.native(folder), HOST);
  let announced: number | undefined;
  const announce = (holder: Holder): void => {
    if (runsUnder(holder.pid)) throw nestedRun(holder);
    if (holder.pid !== announced) onWait(holder);
    announced = holder.pid;
  };
  for (;;) {
    signal?.throwIfAborted();
    const release = await tryLock(lock);
    if (release) return release;
    if (lock.kind === 'socket') await holderGone(lock.name, announce, signal);
    else announce(parseHolder(readFileSync(lock.name, 'utf8')));
    await delay(lock.kind === 'socket' ? 5 : 100);
  }
}

function nestedRun({ pid, command }: Holder): InputError {
  return new InputError(
    MACHINE.nestedRun,
    `This command is a step of ${command} (process ${pid}) in the same repository, so each would wait for the other. Make the step come after the projects that it needs, with After or a ProjectReference.`,
  );
}

/** Nothing where another holds it. */
export async function tryLock(lock: Lock): Promise<Release | undefined> {
  try {
    return lock.kind === 'socket' ? await holdSocket(lock.name) : holdFile(lock.name);
  } catch (thrown) {
    if (errorCode(thrown) === 'EADDRINUSE' || errorCode(thrown) === 'EAGAIN') return undefined;
    // A sandbox may forbid the means. Going without, as dotnet always does, is better than not building.
    return () => undefined;
  }
}

async function holdSocket(name: string): Promise<Release> {
  const waiters = new Set<Socket>();
  const server = createServer((waiter) => {
    waiters.add(waiter);
    waiter.on('error', () => undefined).on('close', () => waiters.delete(waiter));
    waiter.unref().resume().write(introduction());
  });
  // `exclusive` keeps Node from loading its cluster module.
  await new Promise<void>((resolve, reject) =>
    server.on('error', reject).listen({ path: name, exclusive: true }, resolve).unref(),
  );
  return () => {
    server.close();
    for (const waiter of waiters) waiter.destroy();
  };
}

function holdFile(name: string): Release {
  let file: number | undefined = openSync(name, constants.O_RDWR | constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK);
  ftruncateSync(file);
  writeSync(file, introduction());
  return () => {
    if (file !== undefined) closeSync(file);
    file = undefined;
  };
}

/** Only the verb is told: the other arguments may hold secrets. */
function introduction(): string {
  return `${process.pid} ${/^[a-z]+$/.exec(process.argv[2] ?? '')?.[0] ?? ''}\n`;
}

function parseHolder(text: string): Holder {
  const match = /^(\d{1,10}) ([a-z]{0,20})/.exec(text);
  return match ? { pid: Number(match[1]), command: `traverse ${match[2] ?? ''}`.trim() } : SILENT_HOLDER;
}

function holderGone(name: string, announce: (holder: Holder) => void, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect({ path: name, signal });
    const silence = setTimeout(announce, 3000, SILENT_HOLDER);
    onLines(socket, (line) => {
      clearTimeout(silence);
      try {
        announce(parseHolder(line));
      } catch (thrown) {
        reject(thrown);
        socket.destroy();
      }
    });
    socket.on('error', () => undefined);
    socket.on('close', () => {
      clearTimeout(silence);
      resolve();
    });
  });
}
