import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Plan, run } from './plans.js';

describe('order', () => {
  test('the longest remaining path goes first', async () => {
    const edges = { short: [], first: [], second: ['first'], middling: [] };
    const { started } = await run({ edges, slots: 1, turns: { short: 1, first: 2, second: 9, middling: 5 } });
    expect(started).toEqual(['first', 'second', 'middling', 'short']);
  });

  test('a serial stage keeps the listed order, though slots are free', async () => {
    const { log } = await run({ edges: { a: [], b: [] }, stages: [{ names: ['b', 'a'], serial: true }] });
    expect(log).toEqual(['+b', '-b', '+a', '-a']);
  });

  test.each(['edges', 'asks'] as const)('a chain of %s 2,000 deep runs from the bottom', async (kind) => {
    const names = Array.from({ length: 2000 }, (_, index) => `p${index}`);
    const none = Object.fromEntries(names.map((name) => [name, []]));
    const chain = Object.fromEntries(names.map((name, index) => [name, index ? [names[index - 1]] : []]));
    const { finished, criticalPath } = await run({ edges: none, [kind]: chain, stages: [{ names: ['p1999'] }] });
    expect(finished.map(({ task }) => task.id)).toEqual(names);
    expect(criticalPath).toEqual(finished);
  });

  test('5,500 tasks in layers each run once, after what they need', async () => {
    const below = (index: number) => (index < 100 ? [] : [100, 150, 1000].map((gap) => `p${Math.max(0, index - gap)}`));
    const edges = Object.fromEntries(Array.from({ length: 5500 }, (_, index) => [`p${index}`, below(index)]));
    const { started } = await run({ edges, slots: 16 });
    const place = new Map(started.map((name, index) => [name, index]));
    expect([started.length, place.size]).toEqual([5500, 5500]);
    expect(started.filter((name) => edges[name].some((need) => place.get(need)! > place.get(name)!))).toEqual([]);
  });

  test('any number of running tasks may listen for the end of the run', async () => {
    const warn = vi.spyOn(process, 'emitWarning');
    onTestFinished(() => warn.mockRestore());
    const edges = Object.fromEntries(Array.from({ length: 16 }, (_, index) => [`p${index}`, []]));
    await run({ edges, slots: 16, onStart: (_, signal) => signal.addEventListener('abort', vi.fn()) });
    expect(warn).not.toHaveBeenCalled();
  });
});

describe('a failure', () => {
  const edges = { bad: [], user: ['bad'], far: ['user'], other: [], later: [] };
  const phases = (first: object): Plan => ({
    edges,
    failing: ['bad'],
    stages: [{ names: ['bad', 'far', 'other'], ...first }, { names: ['later'] }],
  });
  const BLOCKED = 'blocked by bad';

  test.each([
    ['stops the next stage, and lets its own finish', {}, 'default', 'ran', BLOCKED, false],
    ['stops a serial stage on request', { serial: true, stopOnFirstFailure: true }, 'default', BLOCKED, BLOCKED, false],
    ['does not stop a serial stage otherwise', { serial: true }, 'default', 'ran', BLOCKED, false],
    ['still counts under ErrorAndContinue', { onError: 'continue' }, 'default', 'ran', 'ran', false],
    ['is excused by ContinueOnError', { onError: 'excuse' }, 'default', 'ran', 'ran', true],
    ['that is excused does not set off --fail-fast', { onError: 'excuse' }, 'fail-fast', 'ran', 'ran', true],
    ['is passed by --keep-going', { serial: true, stopOnFirstFailure: true }, 'keep-going', 'ran', 'ran', false],
    ['is not passed where it is required', { required: true }, 'keep-going', 'ran', BLOCKED, false],
  ] as const)('%s', async (_, stage, onFailure, other, later, passed) => {
    const result = await run({ ...phases(stage), onFailure });
    expect(result.statuses).toEqual({ bad: 'failed', user: BLOCKED, far: BLOCKED, other, later });
    expect(result.passed).toBe(passed);
  });

  test('under --fail-fast cancels what runs, and starts nothing more', async () => {
    const plan = { edges: { bad: [], slow: [], queued: [] }, turns: { bad: 3, slow: 20, queued: 1 }, failing: ['bad'] };
    const { statuses, started } = await run({ ...plan, onFailure: 'fail-fast' });
    expect(statuses).toEqual({ bad: 'failed', slow: BLOCKED, queued: BLOCKED });
    expect(started).not.toContain('queued');
  });

  test('of the runner itself cancels the rest, and is thrown only once nothing runs', async () => {
    const [begun, broken] = [[] as string[], new Error('broken')];
    const onStart = (name: string) => {
      begun.push(name);
      if (name === 'bad') throw broken;
    };
    const log: string[] = [];
    const plan = { edges: { bad: [], slow: [], next: ['slow'] }, turns: { slow: 20 }, onStart, log };
    await expect(run(plan)).rejects.toBe(broken);
    expect([begun, log]).toEqual([
      ['slow', 'bad'],
      ['+slow', '-slow'],
    ]);
  });

  test('is not what an interrupted run reports', async () => {
    const stop = new AbortController();
    const plan = { edges: { a: [], b: ['a'] }, signal: stop.signal, onStart: () => stop.abort() };
    expect(await run(plan)).toMatchObject({ passed: false, started: ['a'], statuses: { a: 'blocked', b: 'blocked' } });
  });
});

describe('a need that a running task finds', () => {
  const asking = { edges: { asker: [], late: [] }, asks: { asker: ['late'] }, stages: [{ names: ['asker'] }] };

  test("gets the asker's only slot, and its lock", async () => {
    const { log } = await run({ ...asking, slots: 1, locks: { asker: 'obj', late: 'obj' } });
    expect(log).toEqual(['+asker', '-asker', '+late', '-late', '+asker', '-asker']);
  });

  test('blocks the asker if it fails', async () => {
    expect((await run({ ...asking, failing: ['late'] })).statuses).toEqual({
      late: 'failed',
      asker: 'blocked by late',
    });
  });

  test('is refused if it comes after the asker', async () => {
    const { statuses } = await run({ edges: { a: [], b: ['a'], c: ['b'] }, asks: { a: ['c'] } });
    expect(statuses).toEqual({ a: 'failed', b: 'blocked by a', c: 'blocked by a' });
  });

  test('is refused if it has asked for the asker', async () => {
    const { statuses } = await run({ edges: { a: [], b: [] }, asks: { a: ['b'], b: ['a'] }, turns: { a: 1, b: 5 } });
    expect(statuses).toEqual({ a: 'blocked by b', b: 'failed' });
  });
});
