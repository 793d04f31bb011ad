import { type FSWatcher, watch } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside } from '../../platform/paths.js';
import { errorCode, HOST } from '../../platform/platform.js';
import { deletedSince, writtenSince } from './hindsight.js';
import type { FileEvent } from './relevance.js';

/**
 * Follows the folders that a run read, and no others: a watcher of whole trees would also walk every bin, obj and
 * node_modules. macOS and Windows report on a tree at no such cost, so there one watch of the root serves all within.
 */
export class FolderWatcher {
  readonly #watchers = new Map<string, FSWatcher>();

  constructor(
    private readonly onEvent: (event: FileEvent) => void,
    private readonly onFault: (folder: string, thrown: unknown) => void,
  ) {}

  /**
   * Follows these folders from now on. Of those that are new, it also reports what happened in them after `since`:
   * the files that were written, and those of `found` that have gone.
   */
  follow(folders: ReadonlySet<string>, root: string, since: number, found: Iterable<string>): void {
    const whole = HOST !== 'linux';
    const watchedAt = (folder: string): string => (whole && isInside(root, folder) ? root : folder);
    const fresh = new Set([...folders].filter((folder) => !this.#watchers.has(watchedAt(folder))));
    const wanted = new Set([...folders].map(watchedAt));
    for (const folder of this.#watchers.keys()) if (!wanted.has(folder)) this.#drop(folder);
    for (const folder of wanted) if (!this.#watchers.has(folder)) this.#open(folder, whole && folder === root);
    const written = [...fresh].flatMap((folder) => writtenSince(folder, since));
    const deleted = [...found].filter((file) => fresh.has(dirname(file)) && deletedSince(file, since));
    for (const path of [...written, ...deleted]) this.onEvent({ path, entry: true });
  }

  close(): void {
    for (const folder of this.#watchers.keys()) this.#drop(folder);
  }

  #open(folder: string, recursive: boolean): void {
    try {
      const watcher = watch(folder, { recursive }, (kind, name) => {
        const path = join(folder, name ?? '');
        // A watch stays with a folder that was deleted or moved away, not with its path.
        if (kind === 'rename' && this.#watchers.has(path)) this.#dropTree(path);
        this.onEvent({ path, entry: kind === 'rename' });
      });
      this.#watchers.set(
        folder,
        watcher.on('error', () => this.#drop(folder)),
      );
    } catch (thrown) {
      if (!['ENOENT', 'ENOTDIR', 'EACCES'].includes(errorCode(thrown) ?? '')) this.onFault(folder, thrown);
    }
  }

  #dropTree(top: string): void {
    for (const folder of this.#watchers.keys()) if (isInside(top, folder)) this.#drop(folder);
  }

  #drop(folder: string): void {
    this.#watchers.get(folder)?.close();
    this.#watchers.delete(folder);
  }
}
