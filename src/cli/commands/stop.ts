import { daemonFolder } from '../../runners/daemon/endpoint.js';
import { stopDaemons, type StopResult } from '../../runners/daemon/stop.js';
import type { Invocation } from '../invocation.js';

const WORDING: Record<StopResult, string> = {
  stopped: 'Stopped the background process.',
  busy: 'The background process will stop when the builds that are using it end.',
  none: 'No background process is running.',
};

export async function stop({ env, print }: Invocation): Promise<number> {
  print(WORDING[await stopDaemons(daemonFolder(env))]);
  return 0;
}
