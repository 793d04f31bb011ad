import { connect, type Socket } from 'node:net';
import { onLines } from '../../platform/lines.js';
import type { Launch } from '../worker/channel.js';
import type { Endpoint } from './endpoint.js';

/**
 * A connection carries lines. The client's first is its key, a space and a `Request` as JSON; the server's first is
 * its own key. Every later line starts with a mark, so that a worker's lines pass through unparsed.
 */
export const MARK = {
  /** Either way: a line to or from the worker. */
  line: '>',
  /** From the client: keep the worker. A connection that ends without this ends the worker. */
  release: 'r',
  /** From the client: end the worker, then the connection. */
  kill: 'k',
  /** From the server: the worker ended. A JSON string follows. */
  exit: 'x',
  /** From the server, after `stop`: it stays until the builds that hold its workers are over. */
  busy: 'b',
} as const;

export interface Borrow {
  readonly kind: 'borrow';
  readonly launch: Launch;
  readonly umask: number;
  /** How long the worker is kept once it is given back. */
  readonly idleMs: number;
}

/** `stop` is how one version makes way for another, so its form must not change. */
export type Request = Borrow | { readonly kind: 'stop' };

export const ANSWER_MS = 5000;

export interface Connection {
  readonly socket: Socket;
  readonly closed: Promise<void>;
}

/** Resolves once the server has shown its key. It is `gone` where nobody, or somebody else, is listening. */
export function ask(
  endpoint: Endpoint,
  request: Request,
  onLine: (mark: string, rest: string) => void,
): Promise<Connection | 'gone' | 'silent'> {
  return new Promise((resolve) => {
    const socket = connect(endpoint.address).on('error', () => undefined);
    const timer = setTimeout(() => {
      resolve('silent');
      socket.destroy();
    }, ANSWER_MS);
    const closed = new Promise<void>((done) =>
      socket.once('close', () => {
        clearTimeout(timer);
        resolve('gone');
        done();
      }),
    );
    let trusted = false;
    onLines(socket, (line) => {
      if (trusted) onLine(line.charAt(0), line.slice(1));
      else if (line !== endpoint.serverKey) socket.destroy();
      else {
        trusted = true;
        clearTimeout(timer);
        resolve({ socket, closed });
      }
    });
    socket.write(`${endpoint.clientKey} ${JSON.stringify(request)}\n`);
  });
}

/** Waits, for a bounded time, for the server to close the connection. */
export async function untilClosed({ socket, closed }: Connection): Promise<void> {
  const timer = setTimeout(() => socket.destroy(), ANSWER_MS);
  await closed;
  clearTimeout(timer);
}
