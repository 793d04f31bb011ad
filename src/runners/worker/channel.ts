import type { Environment } from '../../platform/environment.js';

/** How to start a worker. Workers with equal launches are interchangeable: each build sends its own environment. */
export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly env: Environment;
}

export interface ChannelListener {
  /** One line of the worker's standard output. */
  line(text: string): void;
  /** The worker ended while it was held. `detail` has its exit status and the end of its standard error. */
  exit(detail: string): void;
}

/** Sole use of one worker process, which exits by itself when its standard input closes. */
export interface Channel {
  send(line: string): void;
  /** Gives up an idle worker: the background process keeps it warm, and a plain child is ended. */
  release(): Promise<void>;
  /** Ends the worker and its children at once. The shared compiler server is left alone. */
  kill(): Promise<void>;
}

/** Where workers come from: children of this process, or the background process. */
export interface ChannelSource {
  open(launch: Launch, listener: ChannelListener): Promise<Channel>;
}
