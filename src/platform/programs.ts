import { accessSync, constants, statSync } from 'node:fs';
import type { Environment } from './environment.js';
import { HOST, pathsOf, variable, type Platform } from './platform.js';

/** The files that a shell would try for a program's name, in order. */
export function programCandidates(name: string, cwd: string, env: Environment, platform: Platform): string[] {
  const paths = pathsOf(platform);
  const folders = variable(env, 'PATH', platform)?.split(paths.delimiter) ?? [];
  if (platform !== 'win32') return folders.map((folder) => paths.resolve(cwd, folder, name));
  return folders.filter(Boolean).map((folder) => paths.resolve(cwd, folder.replaceAll('"', ''), `${name}.exe`));
}

/** Every program of this name on PATH, the one that a shell would run first. */
export function* programsOnPath(name: string, cwd: string, env: Environment): Generator<string, undefined> {
  for (const candidate of programCandidates(name, cwd, env, HOST)) {
    if (isProgram(candidate)) yield candidate;
  }
}

function isProgram(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
