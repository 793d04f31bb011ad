import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { localStore } from '../../../src/cache/stores/local.js';
import { repository } from '../../support/repository.js';
import { runsOf } from '../../support/stores.js';

test('cache shows what is held, without a secret, and clears it', async () => {
  const repo = repository();
  await runsOf(localStore, repo.env).put('a', 'x'.repeat(2000));
  const env = { TRAVERSE_REMOTE_URL: 'http://user:secret@127.0.0.1', TRAVERSE_REMOTE_KEY: 'secret' };
  expect((await repo.traverse(['cache'], { env })).output).toBe(
    `Folder  ${repo.cache}\nHolds   1 entry, 2 KB, of at most 10 GB\nRemote  read-write, signed\n`,
  );
  expect(await repo.traverse(['cache', 'clear'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 entry'),
  });
  expect(readdirSync(repo.cache)).toEqual([]);
  expect(JSON.parse((await repo.traverse(['cache', '--json'])).stdout)).toEqual({
    version: 1,
    folder: repo.cache,
    entries: 0,
    bytes: 0,
    limit: 10 * 2 ** 30,
    remote: 'off',
    signed: false,
  });
});
