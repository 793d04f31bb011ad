import { type FSWatcher, lstatSync, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { isInside } from '../../platform/paths.js';
import { errorCode, HOST } from '../../platform/platform.js';
import type { FileEvent } from './relevance.js';

/** File times come from a coarser clock than `Date.now()`. */
const CLOCK_SLACK_MS = 10;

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

  /** Follows these folders from now on. Of those that are new, it also reports what changed in them after `since`. */
  follow(folders: ReadonlySet<string>, root: string, since: number): void {
    const whole = HOST !== 'linux';
    const watchedAt = (folder: string): string => (whole && isInside(root, folder) ? root : folder);
    const fresh = [...folders].filter((folder) => !this.#watchers.has(watchedAt(folder)));
    const wanted = new Set([...folders].map(watchedAt));
    for (const folder of this.#watchers.keys()) if (!wanted.has(folder)) this.#drop(folder);
    for (const folder of wanted) if (!this.#watchers.has(folder)) this.#open(folder, whole && folder === root);
    for (const folder of fresh) this.#catchUp(folder, since - CLOCK_SLACK_MS);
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

  #catchUp(folder: string, since: number): void {
    const changed = (path: string): boolean => (lstatSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0) >= since;
    try {
      for (const found of readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, found.name);
        if (found.isDirectory() ? lstatSync(path).birthtimeMs >= since : changed(path))
          this.onEvent({ path, entry: true });
      }
    } catch {
      // The folder is missing or went just now. The watch of its parent sees it come back.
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
