import { BoundedText } from '../../platform/bounded-text.js';
import { onLines } from '../../platform/lines.js';
import { neutralFolder } from '../../platform/platform.js';
import { describeEnd, endOf, endTree, startProcess } from '../../platform/process.js';
import type { Channel, ChannelListener, ChannelSource, Launch } from './channel.js';

/** How long a worker may take to exit once its input has closed. */
const EXIT_MS = 3000;

export interface ChildChannel extends Channel {
  /** None where it could not start. */
  readonly pid: number | undefined;
}

/** Workers that are children of this process, and end with it. */
export function childWorkers(): ChannelSource {
  return { open: (launch, listener) => Promise.resolve().then(() => startWorker(launch, listener)) };
}

/** A worker that cannot start is told to the listener as an exit. After `release` or `kill` the listener hears nothing. */
export function startWorker(launch: Launch, listener: ChannelListener): ChildChannel {
  const child = startProcess({ ...launch, cwd: neutralFolder() });
  const errors = new BoundedText(4000);
  let held = true;
  let running = true;
  const killTree = (): void => {
    if (running && child.pid !== undefined) endTree(child.pid);
  };
  onLines(child.stdout, (line) => {
    if (held) listener.line(line);
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    errors.add(text);
  });
  const ended = endOf(child, () => {
    // What a dead worker's task started would go on writing to the outputs.
    if (held) killTree();
    running = false;
  }).then((end) => {
    if (held) listener.exit(`it ${describeEnd(end)}\n${errors.toString()}`.trim());
  });
  return {
    pid: child.pid,
    send: (line) => void child.stdin.write(`${line}\n`),
    async release() {
      held = false;
      child.stdin.end();
      const timer = setTimeout(killTree, EXIT_MS);
      await ended;
      clearTimeout(timer);
    },
    async kill() {
      held = false;
      killTree();
      await ended;
    },
  };
}
