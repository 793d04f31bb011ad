import {
  closeSync,
  constants,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  writeSync,
  type Dirent,
} from 'node:fs';
import { join } from 'node:path';
import { isAside, removeQuietly, writeAtomic } from '../../platform/files.js';

export interface Usage {
  readonly entries: number;
  readonly bytes: number;
}

interface StoredFile {
  readonly path: string;
  readonly bytes: number;
  readonly used: number;
}

/** Eviction makes this much room, so that the next one is far off. */
const KEPT_SHARE = 0.8;
/** The tally is a sum of guesses: it misses what was replaced or deleted. Past this length the folder is counted anew. */
const LONGEST_TALLY = 64 * 1024;
const TALLY = /^traverse cache tally 1\n(\d{1,16}\n)+$/;

/**
 * The files of the local cache: `traverse-entries/ab/ab…`, and a tally of their sizes. It takes no lock. An entry
 * appears by a rename and goes by an unlink, so a reader gets the whole of it or nothing.
 */
export class LocalFolder {
  private readonly top: string;
  private readonly tally: string;

  constructor(cacheFolder: string) {
    this.top = join(cacheFolder, 'traverse-entries');
    this.tally = join(this.top, 'tally');
  }

  pathOf(key: string): string {
    return join(this.top, key.slice(0, 2), key);
  }

  /** Adds to the tally. Appends of several processes do not mix. */
  noteAdded(bytes: number): void {
    try {
      const file = openSync(this.tally, constants.O_WRONLY | constants.O_APPEND | constants.O_NOFOLLOW);
      try {
        writeSync(file, `${bytes}\n`);
      } finally {
        closeSync(file);
      }
    } catch {
      // With no tally, the next eviction counts the files and writes one.
      removeQuietly(this.tally);
    }
  }

  /** Removes the entries that were used longest ago. While the tally is within the limit, only it is read. */
  evict(limit: number): void {
    if (this.tallied() <= limit) return;
    const files = this.files();
    let total = sizeOf(files);
    const target = total > limit ? limit * KEPT_SHARE : limit;
    for (const file of files.sort((a, b) => a.used - b.used)) {
      if (total > target && removeQuietly(file.path)) total -= file.bytes;
    }
    writeAtomic(this.tally, `traverse cache tally 1\n${total}\n`);
  }

  usage(): Usage {
    return usageOf(this.files());
  }

  clear(): { removed: Usage; refused: Usage } {
    const removed: StoredFile[] = [];
    const refused: StoredFile[] = [];
    for (const file of this.files()) (removeQuietly(file.path) ? removed : refused).push(file);
    const shards = this.shards();
    if (shards.length > 0) removeQuietly(this.tally);
    for (const folder of [...shards, this.top]) {
      try {
        rmdirSync(folder);
      } catch {
        // It holds something that is not the cache's own, or that a running build has just written.
      }
    }
    return { removed: usageOf(removed), refused: usageOf(refused) };
  }

  private tallied(): number {
    try {
      const text = readFileSync(this.tally, 'latin1');
      if (text.length > LONGEST_TALLY || !TALLY.test(text)) return Infinity;
      return text
        .split('\n')
        .slice(1)
        .reduce((sum, line) => sum + Number(line), 0);
    } catch {
      return Infinity;
    }
  }

  private shards(): string[] {
    const shards = list(this.top).filter((entry) => entry.isDirectory() && /^[0-9a-f]{2}$/.test(entry.name));
    return shards.map((entry) => join(this.top, entry.name));
  }

  /** Only plain files with the name of an entry, or of one half written, and none behind a link. */
  private files(): StoredFile[] {
    const tomorrow = Date.now() + 86_400_000;
    return this.shards().flatMap((shard) =>
      list(shard).flatMap(({ name }) => {
        const path = join(shard, name);
        const stats =
          /^[0-9a-f]{64}$/.test(name) || isAside(name) ? lstatSync(path, { throwIfNoEntry: false }) : undefined;
        // A time from a clock that was far ahead would keep its entry for ever.
        return stats?.isFile() ? { path, bytes: stats.size, used: stats.mtimeMs > tomorrow ? 0 : stats.mtimeMs } : [];
      }),
    );
  }
}

function list(folder: string): Dirent[] {
  try {
    return lstatSync(folder).isDirectory() ? readdirSync(folder, { withFileTypes: true }) : [];
  } catch {
    return [];
  }
}

function sizeOf(files: readonly StoredFile[]): number {
  return files.reduce((sum, file) => sum + file.bytes, 0);
}

function usageOf(files: readonly StoredFile[]): Usage {
  return { entries: files.filter((file) => !isAside(file.path)).length, bytes: sizeOf(files) };
}
