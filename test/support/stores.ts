import { createHash } from 'node:crypto';
import type { Store, Warn } from '../../src/cache/stores/store.js';
import type { Diagnostic } from '../../src/diagnostics/diagnostic.js';
import type { Environment } from '../../src/platform/environment.js';

export const keyOf = (name: string | number) => createHash('sha256').update(String(name)).digest('hex');

/** Uses a store as builds do: each call opens it, and closes it again. The warnings of all calls add up. */
export function runsOf(open: (env: Environment, warn: Warn) => Store | undefined, env: Environment) {
  const warnings: Diagnostic[] = [];
  async function run<T>(action: (store: Store) => T | Promise<T>) {
    const store = open(env, (warning) => warnings.push(warning))!;
    const result = await action(store);
    await store.close();
    return result;
  }
  return {
    warnings,
    run,
    put: (name: string | number, text: string) => run((store) => store.put(keyOf(name), Buffer.from(text))),
    get: (name: string | number) => run(async (store) => (await store.get(keyOf(name)))?.toString()),
  };
}
