// The background process, a program of its own. Its arguments are its private folder and its name: see endpoint.ts.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { availableParallelism, totalmem } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { removeQuietly, writeAtomic } from '../../platform/files.js';
import { lockFor, tryLock, type Release } from '../../platform/lock.js';
import { HOST } from '../../platform/platform.js';
import { processTable } from '../../platform/process-table.js';
import { socketAddress } from '../../platform/sockets.js';
import { startWorker } from '../worker/child.js';
import { endpointFile, readEndpoint, type Endpoint } from './endpoint.js';
import { ANSWER_MS } from './protocol.js';
import { serve } from './session.js';
import { Shelf } from './shelf.js';
import { stopDaemons } from './stop.js';

const GIGABYTE = 2 ** 30;
const CHECK_MS = 1000;

/** Several commands may each start one at the same moment. Nothing for those that lose. */
async function claim(file: string): Promise<Release | undefined> {
  for (let waited = 0; waited < ANSWER_MS; waited += 20) {
    const release = await tryLock(lockFor(file, HOST));
    if (release || readEndpoint(file)) return release;
    await delay(20);
  }
  return undefined;
}

function openShelf(): Shelf {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return new Shelf(
    { workers: availableParallelism() + 2, bytesEach: GIGABYTE, bytesInAll: Math.min(memory / 4, 8 * GIGABYTE) },
    {
      start(request, listener) {
        process.umask(request.umask);
        return startWorker(request.launch, listener);
      },
      measure: () => new Map(processTable().map((row) => [row.pid, row.residentBytes])),
      // The clock that also runs while a laptop sleeps. A jump in it only moves the time at which a worker ends.
      now: Date.now,
    },
  );
}

async function main(folder: string, name: string): Promise<void> {
  const file = endpointFile(folder, name);
  const release = await claim(file);
  if (!release) return;
  const key = (): string => randomBytes(24).toString('hex');
  const address = socketAddress(folder, name, HOST);
  const endpoint: Endpoint = { version: 1, pid: process.pid, address, clientKey: key(), serverKey: key() };
  const shelf = openShelf();
  const server = createServer((socket) => {
    serve(socket, { endpoint, shelf, retire });
  });

  function retire(): void {
    if (server.listening) {
      removeQuietly(file);
      server.close();
      release?.();
      shelf.close();
    }
    if (shelf.size === 0) void shelf.settled().then(() => shelf.size === 0 && process.exit(0));
  }

  if (HOST !== 'win32') removeQuietly(address);
  await once(server.listen(address), 'listening');
  writeAtomic(file, JSON.stringify(endpoint), 0o600);
  setInterval(() => {
    shelf.trim();
    // Without its endpoint nobody can reach it any more.
    if (shelf.size === 0 || readEndpoint(file)?.serverKey !== endpoint.serverKey) retire();
  }, CHECK_MS);
  await stopDaemons(folder, name);
}

void main(process.argv[2] ?? '', process.argv[3] ?? '');
