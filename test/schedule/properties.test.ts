import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Plan, run } from './plans.js';

const rarely = fc.nat(5).map((value) => value === 0);
const links = (maxLength: number) => fc.array(fc.nat(), { maxLength });
const node = fc.record({
  edges: links(3),
  asks: fc.oneof(fc.constant([]), links(2)),
  fails: rarely,
  lock: fc.constantFrom(undefined, 'x', 'y'),
  turns: fc.nat(3),
});
const stage = fc.record({
  names: links(8),
  serial: fc.boolean(),
  stopOnFirstFailure: fc.boolean(),
  onError: fc.constantFrom('stop', 'continue', 'excuse'),
});

/** Edges lead to earlier tasks. What a task asks for may be any other, or itself, so there can be cycles. */
const plans = fc
  .record({
    nodes: fc.array(node, { minLength: 1, maxLength: 12 }),
    stages: fc.array(stage, { minLength: 1, maxLength: 3 }),
    slots: fc.integer({ min: 1, max: 4 }),
    onFailure: fc.constantFrom('default', 'keep-going', 'fail-fast'),
  })
  .map(({ nodes, stages, ...options }) => {
    const below = (limit: number, numbers: number[]) => (limit ? numbers.map((number) => `t${number % limit}`) : []);
    const table = <T>(value: (each: (typeof nodes)[number], index: number) => T) =>
      Object.fromEntries(nodes.map((each, index) => [`t${index}`, value(each, index)]));
    return {
      ...options,
      edges: table(({ edges }, index) => below(index, edges)),
      asks: table(({ asks }) => below(nodes.length, asks)),
      locks: table(({ lock }) => lock),
      turns: table(({ turns }) => turns),
      failing: nodes.flatMap(({ fails }, index) => (fails ? `t${index}` : [])),
      stages: stages.map((each) => ({ ...each, names: below(nodes.length, each.names) })),
    } satisfies Plan;
  });

type Generated = typeof plans extends fc.Arbitrary<infer Value> ? Value : never;

/** A run that did not end would fail by the test's time limit. */
const always = (check: (plan: Generated, result: Awaited<ReturnType<typeof run>>) => void) =>
  fc.assert(
    fc.asyncProperty(plans, async (plan) => check(plan, await run(plan))),
    { seed: 1, numRuns: 400 },
  );

/** The tasks at work after each step of a log. */
function moments(log: string[]) {
  const working = new Set<string>();
  return log.map((step) => {
    working[step.startsWith('+') ? 'add' : 'delete'](step.slice(1));
    return [...working];
  });
}

test('a task starts only after all that it comes after has passed', () =>
  always(({ edges }, { log, started, statuses }) => {
    for (const name of started) {
      for (const earlier of edges[name]) {
        expect(statuses[earlier]).toBe('ran');
        expect(log.lastIndexOf(`-${earlier}`)).toBeLessThan(log.indexOf(`+${name}`));
      }
    }
  }));

test('no more tasks work at once than there are slots, and no two with one lock', () =>
  always(({ slots, locks }, { log }) => {
    for (const working of moments(log)) {
      const held = working.flatMap((name) => locks[name] ?? []);
      expect(working.length).toBeLessThanOrEqual(slots);
      expect(held).toEqual([...new Set(held)]);
    }
  }));

test('every run ends, with each listed task reported once and started at most once', () =>
  always(({ stages }, { finished, started }) => {
    const reported = finished.map(({ task }) => task.id);
    expect(reported).toEqual([...new Set(reported)]);
    expect(reported).toEqual(expect.arrayContaining([...started, ...stages.flatMap(({ names }) => names)]));
    expect(started).toEqual([...new Set(started)]);
  }));

test('a blocked task names one that failed, and only an excused failure lets a run pass', () =>
  always(({ stages }, { finished, statuses, passed }) => {
    for (const { outcome } of finished)
      if (outcome.status !== 'ran' && outcome.status !== 'failed')
        expect(statuses[outcome.blockedBy?.id ?? '']).toBe('failed');
    const binding = stages.filter(({ onError }) => onError !== 'excuse').flatMap(({ names }) => names);
    expect(passed).toBe(binding.every((name) => statuses[name] === 'ran'));
  }));
