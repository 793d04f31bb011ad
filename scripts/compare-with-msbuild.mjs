#!/usr/bin/env node
// Compares the evaluator with real MSBuild on every property, item and target, and prints each difference.
//
//   node scripts/compare-with-msbuild.mjs language|sdk [COUNT=2000] [SEED=1]    generated projects
//   node scripts/compare-with-msbuild.mjs files PROJECT...                      projects that have not been restored
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { importSource } from './import-source.mjs';

const { compare, languageSample, Random, sdkSample, writeSamples } = await importSource(
  'test/msbuild/differential/index.ts',
);

const [kind, ...rest] = process.argv.slice(2);
const sample = { language: languageSample, sdk: sdkSample }[kind];
if (!sample && !(kind === 'files' && rest.length)) {
  console.error(
    'usage: compare-with-msbuild.mjs language|sdk [COUNT] [SEED]\n       compare-with-msbuild.mjs files PROJECT...',
  );
  process.exit(2);
}

const root = realpathSync(mkdtempSync(join(tmpdir(), 'compare-')));
const [count = 2000, seed = 1] = rest.map(Number);
const random = new Random(seed);
const requests = sample
  ? writeSamples(
      root,
      Array.from({ length: count }, () => sample(random)),
    )
  : rest.map((path) => ({ path: resolve(path), globals: {} }));
const { differences, agreed, refused, unknown } = compare(requests);

for (const difference of differences) console.log(difference);
for (const name of [
  '(project)',
  'TargetFramework',
  '@(projectreference)',
  '@(packagereference)',
  'IsRidAgnostic',
  'TargetPath',
]) {
  const reasons = unknown.get(name);
  if (reasons)
    console.log(`${name} is left to MSBuild in ${reasons.length}: ${[...new Set(reasons)].slice(0, 5).join('; ')}`);
}
console.log(
  `${requests.length} projects: ${agreed} values agree, ${differences.length} differ; both refuse ${refused} projects`,
);
if (differences.length) process.exitCode = 1;
else rmSync(root, { recursive: true });
