import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findAbove } from './files.js';

let root: string | undefined;

/** The folder of traverse's own package.json, whether this runs from `src` or from a bundle in `dist`. */
export function packageRoot(): string {
  return (root ??= dirname(findAbove(import.meta.dirname, 'package.json') ?? import.meta.dirname));
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')) as { version: string }).version;
}

/** The path of a program of traverse's own that runs in a process apart. */
export function bundlePath(name: 'daemon' | 'reaper'): string {
  return join(packageRoot(), 'dist', `${name}.cjs`);
}
