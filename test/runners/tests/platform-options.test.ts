import { expect, test } from 'vitest';
import { exitCodeFor } from '../../../src/runners/tests/platform-options.js';

test.each([
  [['passed', 'skipped'], '', {}, 0],
  [['failed'], '', {}, 2],
  [['failed'], '--ignore-exit-code 8;2', {}, 0],
  [[], '', {}, 8],
  [[], '--ignore-exit-code=8', {}, 0],
  [[], '--ignore-exit-code 8', { TESTINGPLATFORM_EXITCODE_IGNORE: '2' }, 8],
  [['skipped'], '', {}, 0],
  [['skipped'], '--zero-tests-policy strict', {}, 8],
  [['passed', 'skipped'], '--minimum-expected-tests 2', {}, 9],
])('%j with the options %j and the variables %j gives %i', (outcomes, options, env, code) => {
  const tests = outcomes.map((outcome) => ({ name: '', className: '', ms: 0, outcome }));
  expect(exitCodeFor(tests, options.split(' '), env)).toBe(code);
});
