import { homedir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import type { Environment } from '../../platform/environment.js';
import { variable } from '../../platform/platform.js';
import type { Sdk } from '../dotnet/sdk.js';
import type { Launch } from './channel.js';
import { WORKER_ASSEMBLY } from './compile.js';

/** What .NET, MSBuild and NuGet read once in a process's life. A change to one of these needs another worker. */
const READ_AT_START =
  /^((DOTNET|COMPlus|CORECLR|LC|XDG|SSL_CERT|LD|DYLD)_\w*|MSBUILD\w*|NUGET_(PACKAGES|SCRATCH|\w+_(PATH|PATHS|MODE))|(HTTPS?|ALL|NO)_PROXY|HOME|LANG|LANGUAGE|VSLANG|TZ|TMPDIR|TE?MP|USER(NAME|PROFILE)?|(LOCAL)?APPDATA|SystemRoot|SystemDrive|windir|Program(Data|Files.*))$/i;

/**
 * .NET recompiles a method after 30 calls. MSBuild has so many lukewarm ones that this takes a third of a build's
 * processor time. The number is hexadecimal, and there is no setting for it but this variable.
 */
const TIERING = { DOTNET_TC_CallCountThreshold: '1000' };

/** The variables that `dotnet build` gives MSBuild, and those that the worker needs besides. */
export function engineVariables(sdk: Sdk, worker: string): Record<string, string> {
  return {
    DOTNET_HOST_PATH: sdk.dotnet,
    MSBUILD_EXE_PATH: join(sdk.folder, 'MSBuild.dll'),
    MSBuildExtensionsPath: sdk.folder + sep,
    MSBuildSDKsPath: join(sdk.folder, 'Sdks'),
    MSBUILDFAILONDRIVEENUMERATINGWILDCARD: '1',
    MSBUILDADDITIONALSDKRESOLVERSFOLDER: join(worker, 'resolvers'),
    MSBUILDLOGIMPORTS: '1',
  };
}

export function launchOf(sdk: Sdk, worker: string, env: Environment): Launch {
  const inherited = Object.entries(env).filter(([name]) => READ_AT_START.test(name));
  return {
    command: sdk.dotnet,
    args: [join(worker, WORKER_ASSEMBLY), sdk.folder],
    env: { ...TIERING, ...Object.fromEntries(inherited), ...engineVariables(sdk, worker) },
  };
}

/** NuGet's usual folder of unpacked packages. One that nuget.config names instead is watched like any other. */
export function packagesFolder(env: Environment): string {
  const home = variable(env, 'DOTNET_CLI_HOME') ?? variable(env, process.platform === 'win32' ? 'USERPROFILE' : 'HOME');
  return resolve(variable(env, 'NUGET_PACKAGES') || join(home || homedir(), '.nuget', 'packages'));
}
