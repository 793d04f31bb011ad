import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT, repository } from '../support/repository.js';

test("after each of some random changes, the build gives dotnet's bytes", async () => {
  const args = [join(PACKAGE_ROOT, 'scripts/changes.mjs'), '--changes', '8', '--states', '3'];
  const { code, output } = await repository().start(process.execPath, args).result;
  expect(output).toMatch(/^8 of 8 changes passed, in [2-9] states/m);
  expect(code).toBe(0);
});
