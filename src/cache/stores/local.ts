import { lutimesSync, readFileSync } from 'node:fs';
import { STORES } from '../../diagnostics/codes/stores.js';
import { messageOf, warning } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { writeAtomic } from '../../platform/files.js';
import { cacheFolder } from '../../platform/folders.js';
import { errorCode } from '../../platform/platform.js';
import { LocalFolder } from './local-folder.js';
import { seal, unseal } from './seal.js';
import { sizeLimit } from './settings.js';
import type { Store, Warn } from './store.js';

/** The cache on this machine, which any number of checkouts may use at once. Opening it touches no file. */
export function localStore(env: Environment, warn: Warn): Store {
  const folder = new LocalFolder(cacheFolder(env));
  const limit = sizeLimit(env, warn);
  let grown = false;
  let failed = false;

  const write = (action: () => void): void => {
    try {
      action();
    } catch (thrown) {
      const cause = errorCode(thrown) ?? messageOf(thrown);
      const remedy = 'Make room, or set TRAVERSE_CACHE_DIR to a folder that can be written.';
      if (!failed) warn(warning(STORES.localCacheFailed, `The local cache cannot be written (${cause}). ${remedy}`));
      failed = true;
    }
  };

  return {
    get: (key) => Promise.resolve(read(folder.pathOf(key), key)),
    getAll: (key) => Promise.resolve([read(folder.pathOf(key), key) ?? []].flat()),
    put(key, bytes) {
      // Such an entry would push out every other, and then go too.
      if (bytes.length > limit) return;
      write(() => {
        const sealed = seal(key, bytes);
        writeAtomic(folder.pathOf(key), sealed);
        folder.noteAdded(sealed.length);
        grown = true;
      });
    },
    close() {
      if (grown) write(() => folder.evict(limit));
      grown = false;
      return Promise.resolve();
    },
  };
}

function read(path: string, key: string): Buffer | undefined {
  let payload: Buffer | undefined;
  try {
    const opened = unseal(key, readFileSync(path));
    if (typeof opened === 'string') return undefined;
    payload = opened;
    // Eviction goes by this time. A cache that is read-only still gives its hits.
    const now = new Date();
    lutimesSync(path, now, now);
    return payload;
  } catch {
    return payload;
  }
}
