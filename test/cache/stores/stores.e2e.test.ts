import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { LocalFolder } from '../../../src/cache/stores/local-folder.js';
import { localStore } from '../../../src/cache/stores/local.js';
import { remoteStore } from '../../../src/cache/stores/remote.js';
import { openStore } from '../../../src/cache/stores/stores.js';
import { startCacheServer, type CacheServer } from '../../support/cache-server.js';
import { repository } from '../../support/repository.js';
import { keyOf, runsOf } from '../../support/stores.js';

let server: CacheServer;
beforeAll(async () => void (server = await startCacheServer()));
beforeEach(() => server.files().forEach((file) => rmSync(file)));
afterAll(() => server.stop());

/** A machine with an empty local cache. */
function machine(open: Parameters<typeof runsOf>[0], env = {}) {
  const { cache } = repository();
  const places = (name: string) => [new LocalFolder(cache).pathOf(keyOf(name)), server.pathOf(keyOf(name))];
  return {
    ...runsOf(open, { ...server.env, TRAVERSE_CACHE_DIR: cache, ...env }),
    files: (name: string) => places(name).filter(existsSync),
  };
}

describe.each([
  ['the local store', localStore, {}],
  ['the remote store', remoteStore, {}],
  ['the remote store with a key', remoteStore, { TRAVERSE_REMOTE_KEY: 'secret' }],
  ['both stores', openStore, {}],
])('%s', (_, open, env) => {
  test('gives a later run the bytes that were put, and misses the rest', async () => {
    const { run, get, warnings } = machine(open, env);
    const values = [Buffer.alloc(0), randomBytes(3_000_000), ...Array.from({ length: 20 }, () => randomBytes(100))];
    await run((store) => values.forEach((bytes, name) => store.put(keyOf(name), bytes)));
    const found = await run((store) => Promise.all(values.map((_, name) => store.get(keyOf(name)))));
    expect(values.filter((bytes, name) => !found[name]?.equals(bytes))).toEqual([]);
    expect([await get('other'), warnings]).toEqual([undefined, []]);
  });

  test('keeps the last of several puts, at once and later', async () => {
    const { run, get } = machine(open, env);
    const atOnce = await run((store) => {
      for (const text of ['long'.repeat(100_000), 'last']) store.put(keyOf('a'), Buffer.from(text));
      return store.getAll(keyOf('a'));
    });
    expect([atOnce.map(String), await get('a')]).toEqual([['last'], 'last']);
  });

  test.each<[string, (bytes: Buffer) => Buffer]>([
    ['cut short', (bytes) => bytes.subarray(0, -1)],
    ['emptied', () => Buffer.alloc(0)],
    ['garbled', (bytes) => bytes.fill(0x55, bytes.length - 3)],
    ['of a newer version', (bytes) => bytes.fill(2, 4, 5)],
  ])('misses an entry that is %s, until it is put again', async (_, damage) => {
    const { put, get, files } = machine(open, env);
    await put('a', 'whole');
    for (const file of files('a')) writeFileSync(file, damage(readFileSync(file)));
    expect(await get('a')).toBeUndefined();
    await put('a', 'again');
    expect(await get('a')).toBe('again');
  });

  test('does not take one entry for another', async () => {
    const { put, get, files } = machine(open, env);
    await put('a', 'a');
    await put('b', 'b');
    files('a').forEach((file, index) => copyFileSync(file, files('b')[index]));
    expect(await get('b')).toBeUndefined();
  });
});

test('a remote hit is kept locally, and getAll still sees what another machine put later', async () => {
  const [first, second] = [machine(openStore), machine(openStore)];
  await first.put('a', 'old');
  expect(await second.get('a')).toBe('old');
  await first.put('a', 'new');
  expect(await second.get('a')).toBe('old');
  expect((await second.run((store) => store.getAll(keyOf('a')))).map(String)).toEqual(['old', 'new']);
});

test('with a key, only entries signed with it are taken', async () => {
  await machine(openStore).put('unsigned', 'x');
  await machine(openStore, { TRAVERSE_REMOTE_KEY: 'other' }).put('foreign', 'x');
  await machine(openStore, { TRAVERSE_REMOTE_KEY: 'ours' }).put('signed', 'x');
  const { run, warnings } = machine(openStore, { TRAVERSE_REMOTE_KEY: 'ours' });
  const found = await run((store) =>
    Promise.all(['unsigned', 'foreign', 'signed'].map((name) => store.get(keyOf(name)))),
  );
  expect(found).toEqual([undefined, undefined, Buffer.from('x')]);
  expect(warnings).toMatchObject([{ code: 'TRV6103', message: expect.stringContaining('not signed') }]);
});

test('in read-only mode nothing is sent', async () => {
  await machine(openStore, { TRAVERSE_REMOTE_READ_ONLY: '1' }).put('a', 'x');
  expect(server.files()).toEqual([]);
});

test.each(['TRAVERSE_REMOTE_TOKEN', 'TRAVERSE_REMOTE_TEAM'])('without %s the warning names it', async (name) => {
  const { get, warnings } = machine(openStore, { [name]: name.endsWith('TOKEN') ? 'stale' : undefined });
  expect([await get('a'), warnings]).toMatchObject([undefined, [{ message: expect.stringContaining(name) }]]);
});

test('a server that insists on tags, and limits sizes, takes what fits', async () => {
  const strict = await startCacheServer({ TURBO_REMOTE_CACHE_SIGNATURE_KEY: 'on', BODY_LIMIT: '1000' });
  onTestFinished(strict.stop);
  const { run, get, warnings } = machine(remoteStore, strict.env);
  await run((store) => {
    store.put(keyOf('large'), randomBytes(2000));
    store.put(keyOf('small'), Buffer.from('x'));
  });
  expect([await get('small'), warnings]).toMatchObject(['x', [{ message: expect.stringContaining('413') }]]);
});
