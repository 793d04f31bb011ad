import { chmodSync, mkdirSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  cacheFolder,
  isPrivate,
  privateFolder,
  temporaryPrivateFolder,
  userFolder,
} from '../../src/platform/folders.js';
import { packageRoot, packageVersion } from '../../src/platform/package.js';
import { PACKAGE_ROOT, repository } from '../support/repository.js';

test.each([
  ['linux', { HOME: '/h' }, '/h/.cache/traverse', '/h/.local/state/traverse'],
  [
    'linux',
    { HOME: '/h', XDG_CACHE_HOME: '/c', XDG_STATE_HOME: 'relative' },
    '/c/traverse',
    '/h/.local/state/traverse',
  ],
  ['darwin', { HOME: '/h' }, '/h/Library/Caches/traverse', '/h/Library/Application Support/traverse'],
  ['win32', { LocalAppData: 'D:\\L' }, 'D:\\L\\traverse\\cache', 'D:\\L\\traverse\\state'],
  [
    'win32',
    { USERPROFILE: 'C:\\U' },
    'C:\\U\\AppData\\Local\\traverse\\cache',
    'C:\\U\\AppData\\Local\\traverse\\state',
  ],
] as const)('the folders on %s with %o', (platform, env, cache, state) => {
  expect([cacheFolder(env, platform), userFolder('state', env, platform)]).toEqual([cache, state]);
});

test('TRAVERSE_CACHE_DIR moves the cache, and not the private folder', () => {
  const repo = repository();
  const env = { HOME: repo.root, TRAVERSE_CACHE_DIR: repo.cache };
  expect(cacheFolder(env)).toBe(repo.cache);
  expect(privateFolder(env).startsWith(repo.root)).toBe(true);
  expect(statSync(privateFolder(env)).mode & 0o777).toBe(0o700);
});

test('a home that cannot be written gives way to the temporary folder', () => {
  expect(privateFolder({ HOME: repository({ home: 'a file' }).path('home') })).toBe(temporaryPrivateFolder());
});

test('a folder that others could read is closed, and one that they could write is refused', () => {
  const env = { TRAVERSE_PRIVATE_DIR: repository().path('private') };
  mkdirSync(env.TRAVERSE_PRIVATE_DIR, { mode: 0o755 });
  expect(statSync(privateFolder(env)).mode & 0o777).toBe(0o700);
  chmodSync(env.TRAVERSE_PRIVATE_DIR, 0o777);
  expect(() => privateFolder(env)).toThrow('TRAVERSE_PRIVATE_DIR');
});

const owned = (uid: number, mode: number, gid = 20) => ({ uid, gid, mode });

test.each([
  ['in a home', owned(501, 0o700), owned(501, 0o755), true],
  ['in a sticky temporary folder', owned(501, 0o700), owned(0, 0o1777), true],
  ["writable by the user's private group", owned(501, 0o700), owned(501, 0o775, 501), true],
  ['made by another user', owned(502, 0o700), owned(0, 0o1777), false],
  ["in another user's folder", owned(501, 0o700), owned(502, 0o755), false],
  ['in a folder that a shared group writes', owned(501, 0o700), owned(501, 0o775), false],
  ['in a folder that all write', owned(501, 0o700), owned(0, 0o777), false],
])('a folder %s', (_, folder, parent, expected) => {
  expect(isPrivate(folder, [parent, owned(0, 0o755)], 501)).toBe(expected);
});

test('the package finds itself', () => {
  expect(packageRoot()).toBe(PACKAGE_ROOT);
  expect(packageVersion()).toMatch(/^\d+\.\d+\.\d+/);
});
