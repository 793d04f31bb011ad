import { LocalFolder, type Usage } from '../../cache/stores/local-folder.js';
import { formatSize, remoteSettings, sizeLimit } from '../../cache/stores/settings.js';
import { STORES } from '../../diagnostics/codes/stores.js';
import { error } from '../../diagnostics/diagnostic.js';
import { cacheFolder } from '../../platform/folders.js';
import type { Invocation } from '../invocation.js';

export async function cache(invocation: Invocation): Promise<number> {
  const folder = cacheFolder(invocation.env);
  return invocation.operand === 'clear' ? clear(folder, invocation) : show(folder, invocation);
}

function show(folder: string, { env, flags, print, report }: Invocation): number {
  const usage = new LocalFolder(folder).usage();
  const limit = sizeLimit(env, report);
  const server = remoteSettings(env, report);
  const remote = server ? (server.readOnly ? 'read-only' : 'read-write') : 'off';
  const signed = Boolean(server?.secret);
  if (flags.has('json'))
    print(JSON.stringify({ version: 1, folder, ...usage, limit, remote, signed }, null, 2), 'json');
  else {
    print(`Folder  ${folder}`);
    print(`Holds   ${describe(usage)}, of at most ${formatSize(limit)}`);
    print(`Remote  ${remote}${signed ? ', signed' : ''}`);
  }
  return 0;
}

function clear(folder: string, { flags, print, report }: Invocation): number {
  const { removed, refused } = new LocalFolder(folder).clear();
  if (flags.has('json')) print(JSON.stringify({ version: 1, folder, removed }, null, 2), 'json');
  else print(`Removed ${describe(removed)}, from ${folder}`);
  if (refused.entries === 0) return 0;
  report(error(STORES.localCacheFailed, `${describe(refused)}, could not be removed. Check the rights to ${folder}.`));
  return 1;
}

function describe({ entries, bytes }: Usage): string {
  return `${entries} ${entries === 1 ? 'entry' : 'entries'}, ${formatSize(bytes)}`;
}
