import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { STORES } from '../../diagnostics/codes/stores.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../msbuild/model.js';
import { variable } from '../../platform/platform.js';
import { programsOnPath } from '../../platform/programs.js';
import { findGlobalJson, HOST_INSTALLATION, NO_SETTINGS, readSdkSettings, type SdkSettings } from './global-json.js';
import { chooseSdk, parseSdkVersion, type SdkVersion } from './sdk-version.js';

export interface Sdk {
  /** The `dotnet` program of the installation that holds this SDK, with links resolved. */
  readonly dotnet: string;
  /** That installation: the folder with `sdk`, `shared` and `packs`. */
  readonly root: string;
  readonly version: string;
  /** `root/sdk/version`, which holds MSBuild. */
  readonly folder: string;
  /** The global.json that governs the folder. */
  readonly globalJson?: string;
}

const OLDEST_MAJOR = 8;
const DOWNLOAD = 'https://dot.net/download';

/** The SDK that `dotnet` would use in `cwd`, found without starting it. */
export function findSdk(cwd: string, env: Environment): Sdk {
  const host = findHost(cwd, env);
  const globalJson = findGlobalJson(cwd);
  const settings = globalJson ? readSdkSettings(globalJson) : NO_SETTINGS;
  const roots = settings.paths.map((path) =>
    path === HOST_INSTALLATION ? dirname(host) : resolve(dirname(globalJson ?? cwd), path),
  );
  for (const root of roots) {
    const version = chooseSdk(installedSdks(root), settings);
    if (!version) continue;
    if (version.numbers[0] < OLDEST_MAJOR) throw tooOld(version, globalJson);
    const own = join(root, basename(host));
    const folder = join(root, 'sdk', version.text);
    return { dotnet: existsSync(own) ? own : host, root, version: version.text, folder, globalJson };
  }
  throw noneFits(roots, settings, globalJson);
}

/** Version managers put a script on PATH in place of the host, and name the installation in DOTNET_ROOT. */
function findHost(cwd: string, env: Environment): string {
  let script: string | undefined;
  for (const program of programsOnPath('dotnet', cwd, env)) {
    const real = realpathSync.native(program);
    if (isHost(real)) return real;
    script ??= real;
    const named = resolve(cwd, variable(env, 'DOTNET_ROOT') ?? dirname(real), basename(program));
    if (isHost(named)) return realpathSync.native(named);
  }
  const problem = script
    ? 'The dotnet on PATH is not part of a .NET installation. Set DOTNET_ROOT to the installation that it starts.'
    : `dotnet was not found on PATH. Install the .NET SDK from ${DOWNLOAD}, or add its folder to PATH.`;
  throw new InputError(STORES.dotnetMissing, problem, script ? { file: script } : undefined);
}

function isHost(program: string): boolean {
  return existsSync(program) && existsSync(join(dirname(program), 'host', 'fxr'));
}

/** An uninstaller can leave a version's folder behind, so one counts only with its entry point. */
function installedSdks(root: string): SdkVersion[] {
  try {
    return readdirSync(join(root, 'sdk'))
      .filter((name) => existsSync(join(root, 'sdk', name, 'dotnet.dll')))
      .flatMap((name) => parseSdkVersion(name) ?? []);
  } catch {
    return [];
  }
}

function tooOld(version: SdkVersion, globalJson: string | undefined): InputError {
  const remedy = globalJson
    ? 'Install a later one, and allow it in global.json'
    : `Install a later one from ${DOWNLOAD}`;
  return new InputError(
    STORES.sdkTooOld,
    `The .NET SDK ${version.text} is too old: traverse needs ${OLDEST_MAJOR}.0.100 or later. ${remedy}.`,
    globalJson ? { file: globalJson } : undefined,
  );
}

function noneFits(roots: readonly string[], settings: SdkSettings, globalJson: string | undefined): InputError {
  if (!globalJson || settings === NO_SETTINGS) {
    return new InputError(
      STORES.sdkMissing,
      `No .NET SDK is installed in ${roots.join()}. Install one from ${DOWNLOAD}.`,
    );
  }
  const installed = roots.flatMap(installedSdks).map((each) => each.text);
  const wanted = settings.version ? `asks for the .NET SDK ${settings.version.text}` : 'limits the choice of .NET SDK';
  const usual = `Install one from ${DOWNLOAD}, or change "version" or "rollForward" in global.json.`;
  const remedy = settings.errorMessage?.length ? settings.errorMessage : usual;
  return new InputError(
    STORES.sdkMissing,
    `global.json ${wanted}, and no installed one fits (found: ${installed.join(', ') || 'none'}). ${remedy}`,
    { file: globalJson },
  );
}
