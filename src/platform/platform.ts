import { posix, win32, type PlatformPath } from 'node:path';
import type { Environment } from './environment.js';

/** The systems that differ in ways that matter here. Any other Unix is taken for macOS, which is a BSD. */
export type Platform = 'linux' | 'darwin' | 'win32';

export const HOST: Platform =
  process.platform === 'linux' || process.platform === 'win32' ? process.platform : 'darwin';

export function pathsOf(platform: Platform): PlatformPath {
  return platform === 'win32' ? win32 : posix;
}

/** A variable's value, unless it is empty. Windows ignores the case of names, but a copy of `process.env` does not. */
export function variable(env: Environment, name: string, platform: Platform = HOST): string | undefined {
  const key = platform === 'win32' ? Object.keys(env).find((each) => each.toUpperCase() === name.toUpperCase()) : name;
  const value = env[key ?? name];
  return value === '' ? undefined : value;
}

/** What a process of traverse's own needs in order to start. It has nothing of the caller's, so no secret. */
export function bareEnvironment(env: Environment = process.env, platform: Platform = HOST): Environment {
  const names = platform === 'win32' ? ['SystemRoot', 'TEMP'] : ['TMPDIR'];
  return Object.fromEntries(names.map((name) => [name, variable(env, name, platform)]));
}

/** A working folder for long-lived processes. Windows cannot delete a folder that a process is in. */
export function neutralFolder(): string {
  return pathsOf(HOST).parse(process.execPath).root;
}

/** The `code` of a system error, such as ENOENT. */
export function errorCode(thrown: unknown): string | undefined {
  return thrown instanceof Error && 'code' in thrown && typeof thrown.code === 'string' ? thrown.code : undefined;
}
