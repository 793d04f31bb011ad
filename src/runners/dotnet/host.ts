import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { MACHINE } from '../../diagnostics/codes/machine.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { entriesOf } from '../../platform/files.js';
import { variable } from '../../platform/platform.js';
import { programsOnPath } from '../../platform/programs.js';

export const DOWNLOAD = 'https://dot.net/download';

/** The `dotnet` program of an installation. Package and version managers put a script on PATH in its place. */
export function findHost(cwd: string, env: Environment): string {
  let script: string | undefined;
  for (const program of programsOnPath('dotnet', cwd, env)) {
    const root = variable(env, 'DOTNET_ROOT');
    const host = hostAt(program) ?? (root && hostAt(resolve(cwd, root, basename(program))));
    if (host) return host;
    script ??= program;
  }
  const host = script && hostBehind(script, cwd, env);
  if (host) return host;
  const problem = script
    ? 'The dotnet on PATH is not part of a .NET installation. Set DOTNET_ROOT to the installation that it starts.'
    : `dotnet was not found on PATH. Install the .NET SDK from ${DOWNLOAD}, or add its folder to PATH.`;
  throw new InputError(MACHINE.dotnetMissing, problem, script ? { file: script } : undefined);
}

/** The host always runs its latest resolver, which decides what global.json may say. */
export function hostMajor(host: string): number {
  return Math.max(0, ...entriesOf(resolversOf(host)).map(({ name }) => parseInt(name) || 0));
}

function resolversOf(host: string): string {
  return join(dirname(host), 'host', 'fxr');
}

function hostAt(program: string): string | undefined {
  const real = existsSync(program) ? realpathSync.native(program) : undefined;
  return real && existsSync(resolversOf(real)) ? real : undefined;
}

/** The last resort, since it starts a process. Each line of the answer is `VERSION [INSTALLATION/sdk]`. */
function hostBehind(script: string, cwd: string, env: Environment): string | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { stdout } = spawnSync(script, ['--list-sdks'], {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 30_000,
    windowsHide: true,
  });
  const sdks = /^\S+ \[(.+)\]\r?$/m.exec(stdout)?.[1];
  return sdks && hostAt(join(dirname(sdks), basename(script)));
}
