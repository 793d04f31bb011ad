import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { endpointFile, listDaemons, readEndpoint } from '../../src/runners/daemon/endpoint.js';
import { stopDaemons } from '../../src/runners/daemon/stop.js';
import type { Repository } from './repository.js';

/** Gives a repository's commands a background process of their own, which is stopped when the test ends, or by `atEnd`. */
export function ownDaemon(repo: Repository, atEnd: (stop: () => Promise<void>) => void = onTestFinished) {
  const folder = join(repo.scratch, 'daemon');
  mkdirSync(folder, { mode: 0o700 });
  Object.assign(repo.env, { CI: undefined, TRAVERSE_DAEMON_DIR: folder });
  atEnd(async () => void (await stopDaemons(folder)));
  const file = () => endpointFile(folder, listDaemons(folder)[0]);
  return { folder, file, endpoint: () => readEndpoint(file())! };
}
