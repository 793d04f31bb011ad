import { removeQuietly } from '../../platform/files.js';
import { processTable } from '../../platform/process-table.js';
import { signalEach } from '../../platform/process-tree.js';
import { endpointFile, listDaemons, readEndpoint } from './endpoint.js';
import { ask, untilClosed } from './protocol.js';

/** `busy`: it takes no more work, and exits when the builds that are using it have ended. */
export type StopResult = 'stopped' | 'busy' | 'none';

/** Stops the background processes of every version that use a folder. */
export async function stopDaemons(folder: string, except?: string): Promise<StopResult> {
  const names = listDaemons(folder).filter((name) => name !== except);
  const results = await Promise.all(names.map((name) => stopDaemon(folder, name)));
  return (['busy', 'stopped'] as const).find((result) => results.includes(result)) ?? 'none';
}

async function stopDaemon(folder: string, name: string): Promise<StopResult> {
  const file = endpointFile(folder, name);
  const endpoint = readEndpoint(file);
  let result: StopResult = 'stopped';
  const answer = endpoint ? await ask(endpoint, { kind: 'stop' }, () => (result = 'busy')) : 'gone';
  if (typeof answer !== 'string') {
    await untilClosed(answer);
    return result;
  }
  const hung = answer === 'silent' && endpoint !== undefined && isDaemon(endpoint.pid, name);
  if (hung) signalEach([endpoint.pid], 'SIGKILL');
  removeQuietly(file);
  return hung ? 'stopped' : 'none';
}

/** The id may have been given out again. */
function isDaemon(pid: number, name: string): boolean {
  return processTable().some((row) => row.pid === pid && row.commandLine().includes(name));
}
