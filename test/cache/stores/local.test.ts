import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { LocalFolder } from '../../../src/cache/stores/local-folder.js';
import { localStore } from '../../../src/cache/stores/local.js';
import { formatSize, sizeLimit } from '../../../src/cache/stores/settings.js';
import { repository } from '../../support/repository.js';
import { keyOf, runsOf } from '../../support/stores.js';

const KILOBYTE = 'x'.repeat(1000);

function rig(size = '5KB') {
  const repo = repository();
  const folder = new LocalFolder(repo.cache);
  const tally = join(repo.cache, 'traverse-entries/tally');
  const age = (name: number, seconds: number) => utimesSync(folder.pathOf(keyOf(name)), seconds, seconds);
  const held = (count: number) => [...Array(count).keys()].filter((name) => existsSync(folder.pathOf(keyOf(name))));
  return {
    repo,
    folder,
    tally,
    age,
    held,
    ...runsOf(localStore, { TRAVERSE_CACHE_DIR: repo.cache, TRAVERSE_CACHE_SIZE: size }),
  };
}

test('past the limit, the entries that were used longest ago go', async () => {
  const { put, get, age, held } = rig();
  for (const name of [0, 1, 2, 3]) {
    await put(name, KILOBYTE);
    age(name, 1000 + name);
  }
  await get(0);
  await put(4, KILOBYTE);
  expect(held(5)).toEqual([0, 3, 4]);
});

test('an entry from a clock that was far ahead goes first, and one above the limit is not kept', async () => {
  const { put, age, held } = rig();
  for (const name of [0, 1, 2, 3]) await put(name, KILOBYTE);
  age(3, Date.now() / 1000 + 1e7);
  await put(4, KILOBYTE);
  await put(5, KILOBYTE.repeat(6));
  expect(held(6)).toEqual([expect.any(Number), expect.any(Number), 4]);
  expect(held(6)).not.toContain(3);
});

test('within the limit the tally is added to, and the folder is not counted', async () => {
  const { put, folder, tally } = rig();
  await put(0, KILOBYTE);
  rmSync(folder.pathOf(keyOf(0)));
  await put(1, KILOBYTE);
  expect(readFileSync(tally, 'utf8')).toBe('traverse cache tally 1\n1069\n1069\n');
});

test.each(['', 'traverse cache tally 2\n0\n', '\0\0\0'])('the tally %j is counted anew', async (text) => {
  const { put, tally } = rig();
  await put(0, KILOBYTE);
  writeFileSync(tally, text);
  await put(1, KILOBYTE);
  expect(readFileSync(tally, 'utf8')).toBe('traverse cache tally 1\n2138\n');
});

test('a cache that cannot be written costs one warning', async () => {
  const { repo, run, warnings } = rig();
  writeFileSync(repo.cache, 'a file');
  const hit = await run((store) => {
    for (const name of [0, 1]) store.put(keyOf(name), Buffer.from('x'));
    return store.get(keyOf(0));
  });
  expect([hit, warnings]).toMatchObject([undefined, [{ severity: 'warning', code: 'TRV6101' }]]);
});

test("clearing removes only what is the cache's own", async () => {
  const { repo, put, folder } = rig();
  await put(0, KILOBYTE);
  const foreign = [join(repo.cache, keyOf(1)), `${folder.pathOf(keyOf(0))}.txt`, repo.path(`linked/${keyOf(2)}`)];
  mkdirSync(repo.path('linked'));
  for (const file of foreign) writeFileSync(file, '');
  symlinkSync(repo.path('linked'), join(repo.cache, 'traverse-entries/00'));
  expect(folder.clear().removed).toEqual({ entries: 1, bytes: 1069 });
  expect(foreign.filter(existsSync)).toEqual(foreign);
});

test('sizes are read and written as people write them', () => {
  const warn = vi.fn();
  const sizes = ['100', '2 kb', '1.5GiB', '500M', 'lots'].map((size) => sizeLimit({ TRAVERSE_CACHE_SIZE: size }, warn));
  expect(sizes.map(formatSize)).toEqual(['100 B', '2 KB', '1.5 GB', '500 MB', '10 GB']);
  expect(warn).toHaveBeenCalledOnce();
});
