import { chmodSync, linkSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { copyAtomic, makeFolder, reachesThroughLink, whileHeldOpen, writeAtomic } from '../../src/platform/files.js';
import { repository } from '../support/repository.js';

test('a write makes its folder, takes a mode, and leaves nothing aside', () => {
  const repo = repository();
  const name = 'é'.repeat(125);
  writeAtomic(repo.path(`a/b/${name}`), 'text', 0o600);
  expect(readdirSync(repo.path('a/b'))).toEqual([name]);
  expect(statSync(repo.path(`a/b/${name}`)).mode & 0o777).toBe(0o600);
});

test('links at the destination, or at the name aside, are replaced and not followed', () => {
  const repo = repository({ source: 'precious', tool: 'new' });
  chmodSync(repo.path('tool'), 0o755);
  symlinkSync(repo.path('source'), repo.path('soft'));
  symlinkSync(repo.path('source'), repo.path('.soft.traverse-aside'));
  linkSync(repo.path('source'), repo.path('hard'));
  writeAtomic(repo.path('soft'), 'new');
  copyAtomic(repo.path('tool'), repo.path('hard'));
  expect(['source', 'soft', 'hard'].map((file) => repo.read(file))).toEqual(['precious', 'new', 'new']);
  expect(statSync(repo.path('hard')).mode & 0o777).toBe(0o755);
});

test('what a killed write left is gone after the next', () => {
  const repo = repository({ '.a.dll.traverse-aside': 'half' });
  writeAtomic(repo.path('a.dll'), 'whole');
  expect(readdirSync(repo.root)).toEqual(['a.dll']);
});

test('a failure keeps the old file and leaves nothing aside', () => {
  const repo = repository({ old: 'old', 'folder/file': '' });
  expect(() => copyAtomic(repo.path('missing'), repo.path('old'))).toThrow('ENOENT');
  expect(() => writeAtomic(repo.path('folder'), 'x')).toThrow('EISDIR');
  expect(readdirSync(repo.root)).toEqual(['folder', 'old']);
  expect(repo.read('old')).toBe('old');
});

test('a file held open is tried again on Windows only, and not for ever', () => {
  const busy = (times: number) => () => {
    if (times-- > 0) throw Object.assign(new Error('held'), { code: 'EBUSY' });
  };
  const pauses: number[] = [];
  whileHeldOpen(busy(3), 'win32', (ms) => pauses.push(ms));
  expect(pauses).toEqual([5, 10, 20]);
  expect(() => whileHeldOpen(busy(Infinity), 'win32', () => undefined)).toThrow('held');
  expect(() => whileHeldOpen(busy(1), 'linux')).toThrow('held');
});

test('only a linked folder between the root and the path counts', () => {
  const repo = repository({ 'real/file': '' });
  symlinkSync(repo.path('real'), repo.path('link'));
  const reaches = (root: string, path: string) => reachesThroughLink(repo.path(root), repo.path(path));
  expect([reaches('', 'link/file'), reaches('', 'link/new/file'), reaches('real', 'other')]).toEqual([
    true,
    true,
    true,
  ]);
  expect([reaches('', 'real/new/file'), reaches('', 'link'), reaches('link', 'link/file')]).toEqual([
    false,
    false,
    false,
  ]);
});

test('folders are made to any depth, and one that cannot be made is an error, not a hang', () => {
  const repo = repository({ file: '' });
  makeFolder(repo.path('a/b/c'));
  makeFolder(repo.path('a/b/c'));
  expect(repo.exists('a/b/c')).toBe(true);
  expect(() => makeFolder(repo.path('file'))).toThrow(/EEXIST/);
  if (process.platform === 'linux') expect(() => writeAtomic('/proc/none/a/b', '')).toThrow(/ENOENT/);
});
