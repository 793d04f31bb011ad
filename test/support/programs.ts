import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { test } from 'vitest';

function find(names: string[]) {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find(existsSync);
}

/** The first of these programs on PATH. */
export function installed(...names: string[]) {
  const found = find(names);
  if (!found) throw new Error(`This test needs ${names[0]} on PATH. On Debian: apt-get install ${names[0]}`);
  return found;
}

/** `test`, for tests that drive one of these programs. Without it they are skipped aloud, except in CI, where they fail. */
export function testWith(...names: string[]) {
  if (process.env.CI || find(names)) return test;
  console.warn(`Skipping the tests that need ${names[0]}, which is not on PATH.`);
  return test.skip;
}
