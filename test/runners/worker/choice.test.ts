import { expect, test } from 'vitest';
import { choose } from '../../../src/runners/worker/choice.js';
import { Worker } from '../../../src/runners/worker/worker.js';

const worker = (state = '') => ({
  busy: state.includes('busy'),
  pinned: state.includes('pinned'),
  full: state.includes('full'),
  holds: () => state.includes('holds'),
});

test.each([
  ['a free worker takes it', ['busy', ''], 'build', 1],
  ['one is started while there is room', ['busy'], 'build', 'start'],
  ['it waits when all work', ['busy', 'busy'], 'build', 'wait'],
  ['one is started when all wait for the same project', ['holds', 'holds'], 'build', 'start'],
  ['a full worker is replaced', ['pinned full', 'busy'], 'build', 'start'],
  ['but only once', ['pinned full', 'busy', 'busy'], 'build', 'wait'],
  ['a hooked traversal joins another, even in a full worker', ['', 'pinned full'], 'always', 1],
  ['or pins a second worker', ['pinned busy', ''], 'always', 1],
  ['but no third', ['pinned full busy', 'pinned full busy', ''], 'always', 'wait'],
])('%s', (_, states, keep, expected) => {
  const workers = states.map(worker);
  const choice = choose(workers, 2, { order: { path: 'A', keep }, sticky: false });
  expect(choice).toBe(workers[expected] ?? expected);
});

test('the worker that has the project is preferred, and waited for only by a sticky order', () => {
  const order = { path: 'A', keep: 'build' };
  const [free, full, busy] = ['', 'full', 'busy'].map(worker);
  expect(choose([free, full], 2, { order, preferred: full, sticky: false })).toBe(free);
  expect(choose([free, full], 2, { order, preferred: full, sticky: true })).toBe(full);
  expect(choose([worker(), free], 2, { order, preferred: free, sticky: false })).toBe(free);
  expect(choose([free, busy], 2, { order, preferred: busy, sticky: false })).toBe(free);
  expect(choose([free, busy], 2, { order, preferred: busy, sticky: true })).toBe('wait');
  expect(choose([free], 2, { order, preferred: busy, sticky: true })).toBe(free);
});

/** Its engine finishes every order at once, but for that of the project `waits`. */
function obligingWorker() {
  const open = async (_, { line }) => ({
    send(text) {
      const { op, id, path } = JSON.parse(text);
      if (path !== 'waits') line(JSON.stringify({ op: op === 'end' ? 'ended' : 'done', id }));
    },
  });
  return new Worker({ open }, {}, () => undefined);
}

test.each([
  ['an ordinary project', { path: 'A', keep: 'build' }, false],
  ['a hooked traversal', { path: 'A', keep: 'always' }, true],
  ['a project that waits', { path: 'waits', keep: 'build' }, true],
])('whether a worker fills up after %s', async (_, first, fills) => {
  const real = obligingWorker();
  void real.run(first);
  for (let i = 0; i < 100; i++) await real.run({ path: `P${i}`, keep: 'build' });
  expect(real.full).toBe(fills);
  await real.end();
  expect(real).toMatchObject({ full: false, pinned: false });
});
