import { createHash } from 'node:crypto';
import { closeSync, openSync, readdirSync, readFileSync, readSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../msbuild/text-files.js';
import { digest } from './digest.js';

export const ABSENT = 'absent';

/** How coarse the times of files are, on the disks that keep fractions of a second. */
export const TICK_MS = 20;

const CHUNK = 4 << 20;
const QUIETLY = { throwIfNoEntry: false } as const;

export interface Entry {
  readonly name: string;
  readonly folder: boolean;
}

/** The disk as it is now. It remembers what it saw until it is told that something has been written. */
export class Disk {
  private readonly stats = new Map<string, Stats | undefined>();
  private readonly stamped = new Set<string>();
  private forgetful = false;
  private readonly hashes = new Map<string, { stamp: string; hash: string }>();

  /** One that has seen what all of these have. */
  static joined(disks: readonly Disk[]): Disk {
    const joined = new Disk();
    for (const { stats, stamped, forgetful } of disks) {
      for (const [path, seen] of stats) joined.stats.set(path, seen);
      for (const path of stamped) joined.stamped.add(path);
      joined.forgetful ||= forgetful;
    }
    return joined;
  }

  /** Of one path, or of all. */
  forget(path?: string): void {
    this.forgetful = true;
    if (path === undefined) this.stats.clear();
    else this.stats.delete(path);
  }

  stat(path: string): Stats | undefined {
    let stats = this.stats.get(path);
    if (stats || this.stats.has(path)) return stats;
    stats = statQuietly(path);
    this.stats.set(path, stats);
    return stats;
  }

  isFile(path: string): boolean {
    return this.stat(path)?.isFile() ?? false;
  }

  /** The change time is in it because an edit can keep the size and the modification time, but not that. */
  stamp(path: string): string {
    const stats = this.stat(path);
    if (stats?.isDirectory()) this.stamped.add(path);
    return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : ABSENT;
  }

  /** One digest of the stamps of many paths, made without the cost of writing each as text. */
  stampOfAll(paths: readonly string[]): string {
    const numbers = new Float64Array(paths.length * 4);
    paths.forEach((path, index) => {
      const stats = this.stats.get(path) ?? statQuietly(path);
      if (stats) numbers.set([stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino], index * 4);
    });
    return digest(new Uint8Array(numbers.buffer));
  }

  /** All that was looked at: the folders that only had to exist, and the rest. Nothing once any work has been done. */
  seen(): { folders: string[]; paths: string[] } | undefined {
    if (this.forgetful) return undefined;
    const seen = { folders: [] as string[], paths: [] as string[] };
    for (const [path, stats] of this.stats)
      (stats?.isDirectory() && !this.stamped.has(path) ? seen.folders : seen.paths).push(path);
    return seen;
  }

  /** Nothing where the file is so fresh that a second edit within one tick of the disk's clock would keep its stamp. */
  settledStamp(path: string): string | undefined {
    const changed = this.stat(path)?.ctimeMs ?? 0;
    const tick = changed % 1000 === 0 ? 2000 : TICK_MS;
    return Math.abs(Date.now() - changed) > tick ? this.stamp(path) : undefined;
  }

  /** A time in the future comes from another clock, and says nothing. */
  changedSince(path: string, time: number): boolean {
    const changed = this.stat(path)?.ctimeMs ?? 0;
    const floor = changed % 1000 === 0 ? time - 2000 : time;
    return changed >= floor && changed <= Date.now() + 2000;
  }

  hash(path: string): string {
    const stats = this.stat(path);
    if (!stats?.isFile()) return ABSENT;
    const stamp = this.stamp(path);
    const known = this.hashes.get(path);
    if (known?.stamp === stamp) return known.hash;
    try {
      const hash = stats.size > CHUNK ? hashInChunks(path) : digest(readFileSync(path));
      this.hashes.set(path, { stamp, hash });
      return hash;
    } catch {
      return ABSENT;
    }
  }

  /** Empty for what cannot be read. */
  text(path: string): string {
    try {
      return decodeText(readFileSync(path));
    } catch {
      return '';
    }
  }

  list(folder: string): Entry[] {
    this.stamp(folder);
    try {
      return readdirSync(folder, { withFileTypes: true }).map((entry) => ({
        name: entry.name,
        folder: entry.isSymbolicLink() ? !!this.stat(join(folder, entry.name))?.isDirectory() : entry.isDirectory(),
      }));
    } catch {
      return [];
    }
  }
}

/** To MSBuild, too, what cannot be reached does not exist. */
function statQuietly(path: string): Stats | undefined {
  try {
    return statSync(path, QUIETLY);
  } catch {
    return undefined;
  }
}

function hashInChunks(path: string): string {
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafe(CHUNK);
  const file = openSync(path, 'r');
  try {
    for (let length; (length = readSync(file, buffer));) hash.update(buffer.subarray(0, length));
  } finally {
    closeSync(file);
  }
  return hash.digest('hex');
}
