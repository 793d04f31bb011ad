import { expect, onTestFinished, test } from 'vitest';
import { BoundedText } from '../../src/platform/bounded-text.js';
import { endAllTrees, runProcess, type ProcessRequest } from '../../src/platform/process.js';
import { alive, eventually } from '../support/liveness.js';
import { repository } from '../support/repository.js';

function shell(command: string, more: Partial<ProcessRequest> = {}) {
  const repo = repository({ pids: '' });
  const result = runProcess({ command, args: [], cwd: repo.root, env: process.env, shell: true, ...more });
  const pids = async () => {
    await eventually(() => repo.read('pids')).toMatch(/\n/);
    return repo.read('pids').trim().split(' ').map(Number);
  };
  return { result, pids, repo };
}

test('it gives the exit code, the output, and the standard output alone', async () => {
  const result = await shell('cat; echo é; echo bad >&2; exit 3').result;
  expect(result).toMatchObject({ code: 3, signal: null, timedOut: false, stdout: 'é\n' });
  expect(result.output.split('\n').sort()).toEqual(['', 'bad', 'é']);
});

test('long standard output is whole as data, and bounded as text', async () => {
  const { stdout, output } = await shell('head -c 3000000 /dev/zero; echo end').result;
  expect(stdout).toHaveLength(3_000_004);
  expect(output.length).toBeLessThan(1_100_000);
  expect(output.endsWith('end\n')).toBe(true);
});

test('bounded text keeps both ends', () => {
  const text = new BoundedText(6);
  for (const piece of ['ab', 'cdefghijklm', 'n']) text.add(piece);
  expect(text.toString()).toBe('abc\n[8 characters left out]\nlmn');
});

test.each(['no-such-program-here', 'nul\0inside'])('%j cannot start, which is a result', async (command) => {
  expect(await shell(command, { shell: false }).result).toMatchObject({ code: 127, failure: expect.any(String) });
});

test('it does not wait for a process that was left holding the pipes', async () => {
  const { result, pids } = shell('sleep 100 & echo $! > pids; echo done');
  const [left] = await pids();
  onTestFinished(() => void process.kill(left));
  expect((await result).output).toBe('done\n');
  expect(alive([left])).toEqual([left]);
});

test('on abort a task may clean up, and a child that ignores the signal is killed', async () => {
  const controller = new AbortController();
  const script = `trap 'echo cleaned; exit 1' TERM; sh -c 'trap "" TERM; echo $$ > pids; exec sleep 100' & wait`;
  const { result, pids } = shell(script, { signal: controller.signal });
  const started = await pids();
  controller.abort();
  expect(await result).toMatchObject({ output: 'cleaned\n', timedOut: false });
  await eventually(() => alive(started)).toEqual([]);
});

test('nothing starts under a signal that is already aborted', async () => {
  const { result, repo } = shell('touch ran', { signal: AbortSignal.abort() });
  expect((await result).code).toBeNull();
  expect(repo.exists('ran')).toBe(false);
});

test('a time-out ends it, and says so', async () => {
  expect(await shell('sleep 100', { timeoutMs: 50 }).result).toMatchObject({ code: null, timedOut: true });
});

test('all trees can be ended at once', async () => {
  const { result, pids } = shell(`trap '' TERM; sleep 100 & echo $$ $! > pids; wait`);
  const started = await pids();
  endAllTrees();
  expect((await result).signal).toBe('SIGKILL');
  await eventually(() => alive(started)).toEqual([]);
});
