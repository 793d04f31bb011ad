import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { LocalFolder } from '../../../src/cache/stores/local-folder.js';
import { PACKAGE_ROOT, repository } from '../../support/repository.js';

const CHECKOUT = `
import { localStore } from './src/cache/stores/local.ts';
const seen = { hits: 0, wrong: 0, warnings: [] };
const store = localStore(process.env, (warning) => seen.warnings.push(warning));
for (let step = 0; step < 600; step++) {
  const name = (step * step + step * Number(process.argv[2])) % 23;
  const [key, bytes] = [String(name).padEnd(64, 'f'), Buffer.alloc(20000, name)];
  const found = await store.get(key);
  if (found) seen[found.equals(bytes) ? 'hits' : 'wrong']++;
  store.put(key, bytes);
  await store.close();
}
console.log(JSON.stringify(seen));
`;

test('processes that share a cache while it evicts get whole entries, and keep it near its limit', async () => {
  const repo = repository();
  const stdin = { contents: CHECKOUT, resolveDir: PACKAGE_ROOT };
  buildSync({ stdin, bundle: true, platform: 'node', format: 'esm', outfile: repo.path('checkout.mjs') });
  const env = { TRAVERSE_CACHE_SIZE: '150KB' };
  const runs = ['1', '2', '3'].map((seed) => repo.start(process.execPath, ['checkout.mjs', seed], { env }).result);
  for (const { output } of await Promise.all(runs)) {
    expect(JSON.parse(output)).toMatchObject({ wrong: 0, warnings: [] });
    expect(JSON.parse(output).hits).toBeGreaterThan(0);
  }
  expect(new LocalFolder(repo.cache).usage().entries).toBeLessThan(12);
});
