import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { foldersUpFrom } from '../../platform/paths.js';
import type { TestCase } from '../../schedule/events.js';

/** The end of a stack frame with a source position. The word for "line" is in the user's language. */
const FRAME = /\) \S+ (.+?):(?:\S+ )?(\d+)\s*$/;

/** Adds where a failed test failed: the innermost frame whose source is on this machine. */
export function withFailureSite(test: TestCase, project: string): TestCase {
  if (test.outcome !== 'failed') return test;
  for (const frame of test.stackTrace?.split('\n') ?? []) {
    const [, path, line] = FRAME.exec(frame) ?? [];
    const file = path && sourceOf(path, project);
    if (file) return { ...test, file, line: Number(line) };
  }
  return { ...test, file: test.file && sourceOf(test.file, project) };
}

/** A deterministic build writes `/_/` in place of the top of the repository. */
function sourceOf(path: string, project: string): string | undefined {
  const mapped = /^[\\/]_\d*[\\/](.+)/.exec(path)?.[1];
  if (!mapped) return existsSync(path) ? path : undefined;
  return foldersUpFrom(dirname(project))
    .map((folder) => join(folder, mapped))
    .find((file) => existsSync(file));
}
