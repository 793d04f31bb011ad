import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../support/repository.js';

function matchesIn(folder: string, pattern: RegExp) {
  return readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .flatMap((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8').match(pattern) ?? []);
}

test('each code has one meaning, and one row in docs/diagnostics.md', () => {
  const declared = matchesIn('src/diagnostics/codes', /(?<=')TRV\d{4}/g);
  const rows = readFileSync(join(PACKAGE_ROOT, 'docs/diagnostics.md'), 'utf8').match(/(?<=^\| `?)TRV\d{4}/gm);
  const used = new Set(['src', 'worker'].flatMap((folder) => matchesIn(folder, /TRV\d{4}/g)));
  expect(declared).toEqual([...new Set(declared)]);
  expect(rows?.sort()).toEqual([...used].sort());
});
