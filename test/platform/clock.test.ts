import { expect, test } from 'vitest';
import { clockWentBack } from '../../src/platform/clock.js';

test.each([
  ['kept pace', 5000, false],
  ['drifted a little', 4900, false],
  ['ran on while the machine slept', 3_600_000, false],
  ['was set back by less than the time that passed', 2000, true],
  ['was set back an hour', -3_600_000, true],
])('in five seconds, a clock that %s', (_, moved, wentBack) => {
  expect(clockWentBack({ time: 1e12, elapsed: 100 }, { time: 1e12 + moved, elapsed: 5100 })).toBe(wentBack);
});
