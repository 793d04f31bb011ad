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
  // The id may have been given out again, so a process that hangs is killed only if its command line fits.
  const hung =
    answer === 'silent'
      ? processTable().filter((row) => row.pid === endpoint?.pid && row.commandLine().includes(name))
      : [];
  signalEach(
    hung.map((row) => row.pid),
    'SIGKILL',
  );
  removeQuietly(file);
  return hung.length > 0 ? 'stopped' : 'none';
}
