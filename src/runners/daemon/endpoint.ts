import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from '../../platform/environment.js';
import { chosenPrivateFolder, privateFolder } from '../../platform/folders.js';
import { inheritedContext } from '../../platform/inheritance.js';
import { bundlePath, packageVersion } from '../../platform/package.js';

/** How to reach a background process. It writes this into a folder that only its user can read. */
export interface Endpoint {
  readonly version: 1;
  readonly pid: number;
  readonly address: string;
  /** Each side shows the other a key of its own, since a named pipe proves nothing about who is at its far end. */
  readonly clientKey: string;
  readonly serverKey: string;
}

export function daemonFolder(env: Environment): string {
  return chosenPrivateFolder(env, 'TRAVERSE_DAEMON_DIR') ?? privateFolder(env);
}

/** Changes whenever traverse does, so that a command never talks to the process of another version, or sandbox. */
export function daemonName(): string {
  const hash = createHash('sha256')
    .update(packageVersion())
    .update(inheritedContext())
    .update(readFileSync(bundlePath('daemon')));
  return `daemon-${hash.digest('hex').slice(0, 12)}`;
}

export function endpointFile(folder: string, name: string): string {
  return join(folder, `${name}.json`);
}

/** The names of the background processes, of any version, that have an endpoint in the folder. */
export function listDaemons(folder: string): string[] {
  return readdirSync(folder).flatMap((file) => /^(daemon-[0-9a-f]{12})\.json$/.exec(file)?.[1] ?? []);
}

export function readEndpoint(file: string): Endpoint | undefined {
  try {
    const { version, pid, address, clientKey, serverKey } = JSON.parse(readFileSync(file, 'utf8')) as Partial<Endpoint>;
    const whole = version === 1 && pid && typeof address === 'string' && clientKey && serverKey;
    return whole ? { version, pid, address, clientKey, serverKey } : undefined;
  } catch {
    return undefined;
  }
}
