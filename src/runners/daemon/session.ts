import { timingSafeEqual } from 'node:crypto';
import type { Socket } from 'node:net';
import { messageOf } from '../../diagnostics/diagnostic.js';
import { onLines } from '../../platform/lines.js';
import type { Endpoint } from './endpoint.js';
import { ANSWER_MS, MARK, type Borrow, type Request } from './protocol.js';
import type { Loan, Shelf } from './shelf.js';

export interface Service {
  readonly endpoint: Endpoint;
  readonly shelf: Shelf;
  /** Takes no more connections, and exits once no worker is lent. */
  retire(): void;
}

/** Serves one connection, which borrows one worker or asks the process to stop. */
export function serve(socket: Socket, service: Service): void {
  let onLine = (greeting: string): void => {
    const request = authenticate(greeting, service.endpoint.clientKey);
    onLine = () => undefined;
    if (!request) return void socket.destroy();
    socket.setTimeout(0).write(`${service.endpoint.serverKey}\n`);
    if (request.kind === 'borrow') onLine = relay(socket, request, service.shelf);
    else {
      service.retire();
      // Otherwise the connection stays open, so that its end tells the client that this process has exited.
      if (service.shelf.size > 0) socket.end(`${MARK.busy}\n`);
    }
  };
  socket.on('error', () => undefined).setTimeout(ANSWER_MS, () => socket.destroy());
  onLines(socket, (line) => {
    onLine(line);
  });
}

function authenticate(greeting: string, key: string): Request | undefined {
  try {
    const known = timingSafeEqual(Buffer.from(greeting.slice(0, key.length)), Buffer.from(key));
    return known ? (JSON.parse(greeting.slice(key.length)) as Request) : undefined;
  } catch {
    return undefined;
  }
}

function relay(socket: Socket, request: Borrow, shelf: Shelf): (line: string) => void {
  const exit = (detail: string): void => void socket.end(`${MARK.exit}${JSON.stringify(detail)}\n`);
  let loan: Loan;
  try {
    loan = shelf.lend(request, { line: (text) => void socket.write(`${MARK.line}${text}\n`), exit });
  } catch (thrown) {
    exit(`it could not start (${messageOf(thrown)})`);
    return () => undefined;
  }
  // The command was killed. Its task must not go on writing beneath the next build.
  socket.on('close', () => void loan.kill());
  return (line) => {
    if (line.startsWith(MARK.line)) return loan.send(line.slice(1));
    if (line === MARK.release) loan.giveBack();
    void loan.kill().then(() => socket.end());
  };
}
