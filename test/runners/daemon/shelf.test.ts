import { expect, test, vi } from 'vitest';
import { Shelf } from '../../../src/runners/daemon/shelf.js';
import type { ChannelListener } from '../../../src/runners/worker/channel.js';

function rig() {
  const state = { now: 0, log: [] as string[], memory: new Map<number, number>(), workers: [] as ChannelListener[] };
  const shelf = new Shelf(
    { workers: 3, bytesEach: 100, bytesInAll: 150 },
    {
      start(_, listener) {
        const pid = state.workers.push(listener);
        const note = async (what: string) => void state.log.push(`${what} ${pid}`);
        return { pid, send: note, release: () => note('release'), kill: () => note('kill') };
      },
      measure: () => state.memory,
      now: () => ++state.now,
    },
  );
  const lend = (command = 'sdk10', umask = 0o22) => {
    const borrower = { line: vi.fn(), exit: vi.fn() };
    return {
      ...shelf.lend({ kind: 'borrow', launch: { command, args: [], env: {} }, umask, idleMs: 1000 }, borrower),
      borrower,
    };
  };
  const stock = (count: number) => Array.from({ length: count }, () => lend()).forEach((loan) => loan.giveBack());
  return { shelf, state, lend, stock };
}

test('the worker that was used last is lent first, and only for an equal launch and mask', () => {
  const { state, lend } = rig();
  const [first, second] = [lend(), lend()];
  first.send('use');
  first.giveBack();
  second.giveBack();
  for (const loan of [lend('sdk8'), lend('sdk10', 0o77), lend(), lend()]) loan.send('use');
  expect(state.log).toEqual(['use 1', 'use 3', 'use 4', 'use 1', 'use 2']);
});

test('a loan that is over neither reaches nor hears the worker', async () => {
  const { state, lend } = rig();
  const over = lend();
  over.giveBack();
  const current = lend();
  over.send('use');
  await over.kill();
  state.workers[0].line('hello');
  expect(state.log).toEqual([]);
  expect([over.borrower.line.mock.calls, current.borrower.line.mock.calls]).toEqual([[], [['hello']]]);
});

test('a worker that dies while it waits is not lent', () => {
  const { state, lend, stock } = rig();
  stock(1);
  state.workers[0].exit('crashed');
  lend().send('use');
  expect(state.log).toEqual(['use 2']);
});

test('beyond the count, the worker that was used longest ago ends', () => {
  const { state, stock } = rig();
  stock(4);
  expect(state.log).toEqual(['release 1']);
});

test('a worker ends when it is too large alone, or with those used after it', () => {
  const { shelf, state, stock } = rig();
  stock(3);
  state.memory.set(3, 101).set(2, 80).set(1, 80);
  shelf.trim();
  expect(state.log).toEqual(['release 3', 'release 1']);
});

test('waiting too long ends a worker, but never one that is lent', () => {
  const { shelf, state, lend, stock } = rig();
  lend();
  stock(1);
  shelf.trim();
  expect(state.log).toEqual([]);
  state.now += 2000;
  shelf.trim();
  expect(state.log).toEqual(['release 2']);
});

test('a closed shelf ends each worker as it comes back', () => {
  const { shelf, state, lend, stock } = rig();
  const loan = lend();
  stock(1);
  shelf.close();
  expect(state.log).toEqual(['release 2']);
  loan.giveBack();
  expect([state.log, shelf.size]).toEqual([['release 2', 'release 1'], 0]);
});

test('a clock that is set back does not keep a worker for ever', () => {
  const { shelf, state, stock } = rig();
  stock(1);
  state.now -= 5000;
  shelf.trim();
  expect(state.log).toEqual(['release 1']);
});
