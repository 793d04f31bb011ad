import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { MACHINE } from '../../diagnostics/codes/machine.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { entriesOf } from '../../platform/files.js';
import { findGlobalJson, HOST_INSTALLATION, NO_SETTINGS, readSdkSettings, type SdkSettings } from './global-json.js';
import { DOWNLOAD, findHost, hostMajor } from './host.js';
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

/** The SDK that `dotnet` would use in `cwd`, found from the files alone where `dotnet` is no script. */
export function findSdk(cwd: string, env: Environment): Sdk {
  const host = findHost(cwd, env);
  const globalJson = findGlobalJson(cwd);
  const settings = globalJson ? readSdkSettings(globalJson, hostMajor(host)) : NO_SETTINGS;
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

/** An uninstaller can leave a version's folder behind, so one counts only with its entry point. */
function installedSdks(root: string): SdkVersion[] {
  return entriesOf(join(root, 'sdk'))
    .filter(({ name }) => existsSync(join(root, 'sdk', name, 'dotnet.dll')))
    .flatMap(({ name }) => parseSdkVersion(name) ?? []);
}

function tooOld(version: SdkVersion, globalJson: string | undefined): InputError {
  const remedy = globalJson
    ? 'Install a later one, and allow it in global.json'
    : `Install a later one from ${DOWNLOAD}`;
  return new InputError(
    MACHINE.sdkTooOld,
    `The .NET SDK ${version.text} is too old: traverse needs ${OLDEST_MAJOR}.0.100 or later. ${remedy}.`,
    globalJson ? { file: globalJson } : undefined,
  );
}

function noneFits(roots: readonly string[], settings: SdkSettings, globalJson: string | undefined): InputError {
  if (!globalJson || settings === NO_SETTINGS) {
    return new InputError(
      MACHINE.sdkMissing,
      `No .NET SDK is installed in ${roots.join()}. Install one from ${DOWNLOAD}.`,
    );
  }
  const installed = roots.flatMap(installedSdks).map((each) => each.text);
  const wanted = settings.version ? `asks for the .NET SDK ${settings.version.text}` : 'limits the choice of .NET SDK';
  const usual = `Install one from ${DOWNLOAD}, or change "version" or "rollForward" in global.json.`;
  const remedy = settings.errorMessage?.length ? settings.errorMessage : usual;
  return new InputError(
    MACHINE.sdkMissing,
    `global.json ${wanted}, and no installed one fits (found: ${installed.join(', ') || 'none'}). ${remedy}`,
    { file: globalJson },
  );
}
