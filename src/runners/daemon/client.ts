import type { ChildProcess } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { STORES } from '../../diagnostics/codes/stores.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { elapsedMs } from '../../platform/clock.js';
import type { Environment } from '../../platform/environment.js';
import { fileMask } from '../../platform/inheritance.js';
import { bundlePath } from '../../platform/package.js';
import { variable } from '../../platform/platform.js';
import { startDetached } from '../../platform/process.js';
import type { Channel, ChannelListener, ChannelSource } from '../worker/channel.js';
import { childWorkers } from '../worker/child.js';
import { daemonFolder, daemonName, endpointFile, readEndpoint, type Endpoint } from './endpoint.js';
import { ANSWER_MS, ask, MARK, untilClosed, type Borrow } from './protocol.js';

const DEFAULT_IDLE_SECONDS = 30 * 60;

/** Workers lent by the background process, which is started on first use. Where it cannot be, they are children. */
export function daemonWorkers(env: Environment): ChannelSource {
  const idleMs = idleSeconds(env) * 1000;
  const daemon = new Daemon(daemonFolder(env));
  let usable = true;
  return {
    async open(launch, listener) {
      try {
        const request: Borrow = { kind: 'borrow', launch, umask: fileMask(), idleMs };
        const channel = usable && (await daemon.borrow(request, listener));
        if (channel) return channel;
      } catch {
        // The background process only saves time, so no fault of its stops a build.
      }
      usable = false;
      return childWorkers().open(launch, listener);
    },
  };
}

function idleSeconds(env: Environment): number {
  const seconds = Number(variable(env, 'TRAVERSE_DAEMON_IDLE') ?? DEFAULT_IDLE_SECONDS);
  if (seconds >= 0 && Number.isFinite(seconds)) return seconds;
  throw new InputError(STORES.badSetting, 'TRAVERSE_DAEMON_IDLE is not a number of seconds. Correct it, or unset it.');
}

class Daemon {
  private readonly name = daemonName();
  /** One that this process started, and that has not answered yet. */
  private starting: ChildProcess | undefined;

  constructor(private readonly folder: string) {}

  async borrow(request: Borrow, listener: ChannelListener): Promise<Channel | undefined> {
    const deadline = elapsedMs() + ANSWER_MS;
    do {
      const endpoint = readEndpoint(endpointFile(this.folder, this.name));
      const answer = endpoint ? await borrowFrom(endpoint, request, listener) : 'gone';
      if (answer === 'silent') return undefined;
      if (answer !== 'gone') {
        this.starting = undefined;
        return answer;
      }
      // Exit code 0 means that another was there first, which may since have gone.
      if (!this.starting || this.starting.exitCode === 0) {
        this.starting = startDetached([bundlePath('daemon'), this.folder, this.name]);
      } else if (this.starting.exitCode ?? this.starting.signalCode) return undefined;
      await delay(5);
    } while (elapsedMs() < deadline);
    return undefined;
  }
}

async function borrowFrom(
  endpoint: Endpoint,
  request: Borrow,
  listener: ChannelListener,
): Promise<Channel | 'gone' | 'silent'> {
  let held = true;
  let detail = 'the background process that held it ended';
  const connection = await ask(endpoint, request, (mark, rest) => {
    if (mark === MARK.exit) detail = JSON.parse(rest) as string;
    else if (held) listener.line(rest);
  });
  if (typeof connection === 'string') return connection;
  void connection.closed.then(() => {
    if (held) listener.exit(detail);
  });
  const giveUp = (mark: string): Promise<void> => {
    if (held) connection.socket.write(`${mark}\n`);
    held = false;
    return untilClosed(connection);
  };
  return {
    send: (line) => void connection.socket.write(`${MARK.line}${line}\n`),
    release: () => giveUp(MARK.release),
    kill: () => giveUp(MARK.kill),
  };
}
