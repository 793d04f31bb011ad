import { STORES } from '../../diagnostics/codes/stores.js';
import { warning } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { variable } from '../../platform/platform.js';
import type { Warn } from './store.js';

export interface RemoteSettings {
  readonly url: URL;
  readonly token?: string;
  readonly team?: string;
  readonly secret?: string;
  readonly readOnly: boolean;
  readonly timeoutMs: number;
}

const UNITS = ['', 'K', 'M', 'G', 'T'];
const DEFAULT_SIZE = 10 * 2 ** 30;
const DEFAULT_TIMEOUT_SECONDS = 10;
const LONGEST_TIMEOUT_SECONDS = 86_400;

/** TRAVERSE_CACHE_SIZE, in bytes. */
export function sizeLimit(env: Environment, warn: Warn): number {
  const text = variable(env, 'TRAVERSE_CACHE_SIZE');
  if (!text) return DEFAULT_SIZE;
  const match = /^(\d+(?:\.\d+)?) *([KMGT]?)I?B?$/.exec(text.trim().toUpperCase());
  if (match) return Number(match[1]) * 1024 ** UNITS.indexOf(match[2] ?? '');
  warn(warning(STORES.badSetting, 'TRAVERSE_CACHE_SIZE is ignored. Give a size such as 500MB or 20GB.'));
  return DEFAULT_SIZE;
}

export function formatSize(bytes: number): string {
  const power = Math.max(
    0,
    UNITS.findLastIndex((_, index) => bytes >= 1024 ** index),
  );
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${UNITS[power] ?? ''}B`;
}

/** Azure Pipelines leaves `$(Name)` as it is where a job lacks that variable. As a key, anyone could guess it. */
function remoteVariable(env: Environment, name: string): string | undefined {
  const value = variable(env, `TRAVERSE_REMOTE_${name}`);
  return value && /^\$\([\w.-]+\)$/.test(value) ? undefined : value;
}

/** Nothing where no remote cache is set. No warning repeats a value: even the address may hold a password. */
export function remoteSettings(env: Environment, warn: Warn): RemoteSettings | undefined {
  const setting = (name: string): string | undefined => remoteVariable(env, name)?.trim();
  const address = setting('URL');
  if (!address) return undefined;
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    warn(
      warning(
        STORES.badSetting,
        'TRAVERSE_REMOTE_URL is ignored. Give an address that starts with https:// or http://.',
      ),
    );
    return undefined;
  }
  let seconds = Number(setting('TIMEOUT') ?? DEFAULT_TIMEOUT_SECONDS);
  if (!(seconds > 0)) {
    warn(warning(STORES.badSetting, 'TRAVERSE_REMOTE_TIMEOUT is ignored. Give a number of seconds above 0.'));
    seconds = DEFAULT_TIMEOUT_SECONDS;
  }
  return {
    url: new URL(address),
    token: setting('TOKEN'),
    team: setting('TEAM'),
    secret: remoteVariable(env, 'KEY'),
    readOnly: !/^(|0|false|no|off)$/i.test(setting('READ_ONLY') ?? ''),
    timeoutMs: Math.min(seconds, LONGEST_TIMEOUT_SECONDS) * 1000,
  };
}
