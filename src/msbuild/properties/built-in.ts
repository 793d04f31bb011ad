import type { Environment } from '../../platform/environment.js';
import { escape } from '../escaping.js';
import { isName } from '../expressions/parse.js';
import { extensionOf, fileName, folderOf, rootOf, stemOf, WINDOWS, withTrailingSlash } from '../paths.js';
import { unknown, type UnknownValue } from '../unknown.js';

type OfPath = ReadonlyMap<string, (path: string) => string>;

const withoutRoot = (path: string): string => path.slice(rootOf(path).length);

const OF_PROJECT: OfPath = new Map([
  ['msbuildprojectfullpath', (path) => path],
  ['msbuildprojectdirectory', folderOf],
  ['msbuildprojectdirectorynoroot', (path) => withoutRoot(folderOf(path))],
  ['msbuildprojectfile', fileName],
  ['msbuildprojectname', stemOf],
  ['msbuildprojectextension', extensionOf],
]);

const OF_THIS_FILE: OfPath = new Map([
  ['msbuildthisfilefullpath', (path) => path],
  ['msbuildthisfiledirectory', (path) => withTrailingSlash(folderOf(path))],
  ['msbuildthisfiledirectorynoroot', (path) => withTrailingSlash(withoutRoot(folderOf(path)))],
  ['msbuildthisfile', fileName],
  ['msbuildthisfilename', stemOf],
  ['msbuildthisfileextension', extensionOf],
]);

const OTHER_RESERVED =
  /^msbuild(binpath|projectdefaulttargets|toolspath|toolsversion|runtimetype|startupdirectory|nodecount|lasttaskresult|programfiles32|assemblyversion|version|interactive|disablefeaturesfromversion)$/;

/** What describes the installation of MSBuild, whatever the environment says. */
const OF_INSTALLATION = `MSBuildBinPath MSBuildToolsPath MSBuildNodeCount MSBuildProgramFiles32 MSBuildAssemblyVersion
  MSBuildVersion MSBuildFileVersion MSBuildSemanticVersion MSBuildDisableFeaturesFromVersion MSBuildAllProjects
  MSBuildExtensionsPath MSBuildExtensionsPath32 MSBuildExtensionsPath64 MSBuildUserExtensionsPath MSBuildSDKsPath
  MSBuildFrameworkToolsPath MSBuildFrameworkToolsPath32 MSBuildFrameworkToolsPath64 MSBuildFrameworkToolsRoot
  MSBuildLoadMicrosoftTargetsReadOnly MSBuildToolsPath32 MSBuildToolsPath64 MSBuildToolsRoot RoslynTargetsPath
  MSBUILD_EXE_PATH DOTNET_HOST_PATH DOTNET_CLI_TELEMETRY_SESSIONID`;

/** What the installation supplies where the environment does not. */
const INSTALLATION_DEFAULTS = 'VisualStudioVersion LocalAppData MSBuildFailOnDriveEnumeratingWildcard';

export function isReservedProperty(key: string): boolean {
  return key.startsWith('msbuild') && (OF_PROJECT.has(key) || OF_THIS_FILE.has(key) || OTHER_RESERVED.test(key));
}

export function projectProperty(key: string, project: string): string | undefined {
  const part = OF_PROJECT.get(key);
  return part && escape(part(project));
}

/** MSBuild does not escape these. */
export function thisFileProperty(key: string, file: string): string | undefined {
  return OF_THIS_FILE.get(key)?.(file);
}

/** The properties that every project starts with, by lower-case name. */
export function initialProperties(env: Environment, cwd: string): ReadonlyMap<string, string | UnknownValue> {
  const properties = new Map<string, string | UnknownValue>(WINDOWS ? [] : [['os', 'Unix']]);
  const leaveToMSBuild = (names: string): void => {
    for (const name of names.split(/\s+/)) {
      properties.set(name.toLowerCase(), unknown(`$(${name}) depends on the installed .NET SDK`));
    }
  };
  leaveToMSBuild(INSTALLATION_DEFAULTS);
  for (const [name, value] of Object.entries(env)) {
    const key = name.toLowerCase();
    if (value !== undefined && isName(name) && !isReservedProperty(key)) properties.set(key, value);
  }
  leaveToMSBuild(OF_INSTALLATION);
  return properties
    .set('msbuildstartupdirectory', escape(cwd))
    .set('msbuildtoolsversion', 'Current')
    .set('msbuildruntimetype', 'Core');
}
