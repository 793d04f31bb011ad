import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, PACKAGE_ROOT, repository } from './support/repository.js';

test('every recorded traversal case gives what MSBuild gave', { timeout: 900_000 }, async () => {
  const cases = join(PACKAGE_ROOT, 'test/cases/traversal');
  const runner = join(PACKAGE_ROOT, 'test/tools/run-cases.mjs');
  // With the background process, one repository's workers serve the next, as they do for a user.
  const { stdout } = await repository().start(process.execPath, [runner, CLI, cases], { env: { CI: undefined } })
    .result;
  expect(stdout).toBe(`${readdirSync(cases).length} passed, 0 failed\n`);
});
