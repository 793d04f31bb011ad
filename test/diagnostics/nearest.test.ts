import { expect, test } from 'vitest';
import { nearest } from '../../src/diagnostics/nearest.js';

test.each([
  ['biuld', 'build'],
  ['rebild', 'rebuild'],
  ['TEST', 'test'],
  ['deploy', undefined],
  ['x', undefined],
  ['', undefined],
])('%j means %j', (typed, meant) => {
  expect(nearest(typed, ['build', 'rebuild', 'test', 'sln'])).toBe(meant);
});
