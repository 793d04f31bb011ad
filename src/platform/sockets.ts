import { createHash, randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { temporaryPrivateFolder } from './folders.js';
import type { Platform } from './platform.js';

/** The longest socket path that every Unix takes. Node cuts a longer one short in silence. */
const LONGEST_PATH = 103;

/**
 * Where a server of this user listens. On Unix the private folder keeps others out. A named pipe has no folder, and
 * anyone may take a name that is free, so on Windows each one is new.
 */
export function socketAddress(
  folder: string,
  name: string,
  platform: Platform,
  shortFolder: () => string = temporaryPrivateFolder,
): string {
  if (platform === 'win32') return `\\\\.\\pipe\\traverse-${randomUUID()}`;
  const path = posix.join(folder, `${name}.sock`);
  if (Buffer.byteLength(path) <= LONGEST_PATH) return path;
  const short = posix.join(shortFolder(), `${createHash('sha256').update(path).digest('hex').slice(0, 16)}.sock`);
  if (Buffer.byteLength(short) <= LONGEST_PATH) return short;
  throw new Error('No private folder has a path that is short enough for a socket.');
}
