import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { markedEnvironment } from '../../src/platform/enclosing-runs.js';
import { acquireLock, lockFor } from '../../src/platform/lock.js';
import { repository } from '../support/repository.js';

test('a free lock is taken without a word, and without writing in the folder', async () => {
  const [repo, other, onWait] = [repository(), repository(), vi.fn()];
  const releases = [await acquireLock(repo.root, onWait), await acquireLock(other.root, onWait)];
  expect(readdirSync(repo.root)).toEqual([]);
  expect(onWait).not.toHaveBeenCalled();
  for (const release of releases) release();
});

test('runs take turns', async () => {
  const { root } = repository();
  const log: string[] = [];
  const run = async () => {
    const release = await acquireLock(root, () => undefined);
    log.push('in');
    await delay(5);
    log.push('out');
    release();
  };
  await Promise.all(Array.from({ length: 6 }, run));
  expect(log.join()).toBe(Array(6).fill('in,out').join());
});

test('a waiter that came through a link learns the holder, and can give up', async () => {
  const { root, scratch } = repository();
  symlinkSync(root, join(scratch, 'link'));
  const release = await acquireLock(root, () => undefined);
  const controller = new AbortController();
  const waiting = acquireLock(join(scratch, 'link'), (holder) => controller.abort(holder), controller.signal);
  await expect(waiting).rejects.toMatchObject({ pid: process.pid });
  release();
});

test('a step of the run that holds the lock is refused, and not left to wait', async () => {
  const { root } = repository();
  const release = await acquireLock(root, () => undefined);
  for (const [name, value] of Object.entries(markedEnvironment({ TRAVERSE_ENCLOSING_RUNS: '1' })))
    vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(acquireLock(root, () => undefined)).rejects.toMatchObject({ diagnostic: { code: 'TRV6006' } });
  release();
  (await acquireLock(root, () => undefined))();
});

test('each system has a lock that its kernel gives back', () => {
  expect(lockFor('/repo', 'linux')).toEqual({ kind: 'socket', name: expect.stringMatching(/^\0traverse-lock-/) });
  expect(lockFor('C:\\Repo', 'win32').name).toMatch(/^\\\\\.\\pipe\\traverse-lock-/);
  expect(lockFor('C:\\Repo', 'win32')).toEqual(lockFor('c:\\repo', 'win32'));
  expect(lockFor('/repo', 'darwin', () => '/t')).toEqual({ kind: 'file', name: expect.stringMatching(/^\/t\//) });
});
