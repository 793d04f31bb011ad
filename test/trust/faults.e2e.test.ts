import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT, repository } from '../support/repository.js';

test("after kills and damaged files, the next build gives dotnet's bytes", async () => {
  const args = [join(PACKAGE_ROOT, 'scripts/faults.mjs'), '--rounds', '3', '--states', '2'];
  const { code, output } = await repository().start(process.execPath, args).result;
  expect(output).toMatch(/^3 of 3 rounds passed, with [1-9] kills and [1-9]\d* damaged/m);
  expect(code).toBe(0);
});
