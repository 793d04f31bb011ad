import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { RunnerTester } from '../../src/runners/testing.js';

test.each([
  [{}, 2],
  [{ TestTfmsInParallel: 'False' }, 1],
  [{ BuildInParallel: 'false' }, 1],
  [{ TestTfmsInParallel: 'true', BuildInParallel: 'false' }, 2],
])('with %j, %i frameworks of a project are tested at a time', async (properties, expected) => {
  let [running, most] = [0, 0];
  async function work() {
    most = Math.max(most, ++running);
    await nextTurn();
    running--;
    return { passed: true, tests: [], diagnostics: [] };
  }
  const tester = new RunnerTester(() => ({}));
  const job = { task: { node: { path: 'A.csproj' } }, product: { properties } };
  const outcomes = await Promise.all([job, job].map((each) => tester.test(each, { work })));
  expect([most, outcomes]).toMatchObject([expected, [{ status: 'ran' }, { status: 'ran' }]]);
});
