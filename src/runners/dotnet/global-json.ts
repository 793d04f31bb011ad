import { readFileSync } from 'node:fs';
import { withoutComments } from '../../msbuild/json-comments.js';
import { findAbove } from '../../platform/files.js';
import { parseSdkVersion, ROLL_FORWARD, type SdkRequest } from './sdk-version.js';

/** The `sdk` section of global.json. */
export interface SdkSettings extends SdkRequest {
  /** Installations to try in order, relative to the file. `$host$` is the one that `dotnet` belongs to. */
  readonly paths: readonly string[];
  readonly errorMessage?: string;
}

export const HOST_INSTALLATION = '$host$';
export const NO_SETTINGS: SdkSettings = {
  rollForward: 'latestmajor',
  allowPrerelease: true,
  paths: [HOST_INSTALLATION],
};

export function findGlobalJson(cwd: string): string | undefined {
  return findAbove(cwd, 'global.json');
}

/** Like the host, this ignores the whole of a file that has any fault. */
export function readSdkSettings(file: string, hostMajor: number): SdkSettings {
  try {
    const text = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
    const json = firstValue(withoutComments(text));
    const sdk = (JSON.parse(json) as { sdk?: Record<string, unknown> | null }).sdk ?? {};
    // Hosts before .NET 10 do not know these two.
    return settingsOf(hostMajor < 10 ? { ...sdk, paths: undefined, errorMessage: undefined } : sdk) ?? NO_SETTINGS;
  } catch {
    return NO_SETTINGS;
  }
}

/** The host stops reading at the brace that closes the first object. */
function firstValue(text: string): string {
  let depth = 0;
  for (const token of text.matchAll(/"(?:[^"\\]|\\.)*"|[{}]/g)) {
    if (token[0] === '{') depth++;
    else if (token[0] === '}' && --depth === 0) return text.slice(0, token.index + 1);
  }
  return text;
}

function settingsOf(sdk: Record<string, unknown>): SdkSettings | undefined {
  const versionText = sdk.version ?? undefined;
  const version = typeof versionText === 'string' ? parseSdkVersion(versionText) : undefined;
  if (versionText !== undefined && !version) return undefined;
  const policy = sdk.rollForward ?? (version ? 'patch' : 'latestMajor');
  const rollForward = typeof policy === 'string' ? policy.toLowerCase() : '';
  if (!isPolicy(rollForward) || (!version && rollForward !== 'latestmajor')) return undefined;
  const allowPrerelease = sdk.allowPrerelease ?? true;
  const paths = sdk.paths ?? NO_SETTINGS.paths;
  const errorMessage = sdk.errorMessage ?? '';
  if (typeof allowPrerelease !== 'boolean' || !Array.isArray(paths) || typeof errorMessage !== 'string')
    return undefined;
  return {
    version,
    rollForward,
    allowPrerelease,
    errorMessage,
    paths: paths.filter((path) => typeof path === 'string'),
  };
}

function isPolicy(name: string): name is SdkRequest['rollForward'] {
  return Object.hasOwn(ROLL_FORWARD, name);
}
