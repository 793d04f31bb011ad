import type { Environment } from '../../platform/environment.js';
import { variable } from '../../platform/platform.js';
import { localStore } from './local.js';
import type { Store, Warn } from './store.js';

/** The local cache, and behind it the remote one if that is set. What comes from the remote is kept locally. */
export function openStore(env: Environment, warn: Warn): Store {
  const local = localStore(env, warn);
  if (!variable(env, 'TRAVERSE_REMOTE_URL')) return local;
  // Node's HTTP and TLS take longer to load than a build with nothing to do can spare.
  let opened: Promise<Store | undefined> | undefined;
  const remote = (): Promise<Store | undefined> =>
    (opened ??= import('./remote.js').then(({ remoteStore }) => remoteStore(env, warn)));
  return {
    async get(key) {
      const near = await local.get(key);
      if (near) return near;
      const far = await (await remote())?.get(key);
      if (far) local.put(key, far);
      return far;
    },
    async getAll(key) {
      const near = await local.get(key);
      const far = await (await remote())?.get(key);
      if (far && !near) local.put(key, far);
      return [near, far && near?.equals(far) ? undefined : far].filter((bytes) => bytes !== undefined);
    },
    put(key, bytes) {
      local.put(key, bytes);
      void remote().then((store) => store?.put(key, bytes));
    },
    async close(signal) {
      await Promise.all([local.close(), opened?.then((store) => store?.close(signal))]);
    },
  };
}
