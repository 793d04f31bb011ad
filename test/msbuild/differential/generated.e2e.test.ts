// A quick run of what scripts/compare-with-msbuild.mjs does at length.
import { expect, test } from 'vitest';
import { repository } from '../../support/repository.js';
import { compare, languageSample, Random, sdkSample, writeSamples } from './index.js';

test.each([
  { kind: 'language', sample: languageSample, count: 500, least: 20_000 },
  { kind: 'SDK', sample: sdkSample, count: 60, least: 10_000 },
])('the evaluator agrees with MSBuild on generated $kind projects', ({ sample, count, least }) => {
  const random = new Random(1);
  const samples = Array.from({ length: count }, () => sample(random));
  const { differences, agreed, unknown } = compare(writeSamples(repository().root, samples));
  expect(differences).toEqual([]);
  // An evaluator that knew nothing would never differ.
  expect(agreed).toBeGreaterThan(least);
  expect(unknown.get('(project)')?.length ?? 0).toBeLessThan(count / 10);
});
