import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { start } from './process.js';

const SERVER = resolve(import.meta.dirname, '../../node_modules/turborepo-remote-cache/dist/cli.js');
const TOKEN = 'token-of-the-test-server';
const TEAM = 'team_test';

export type CacheServer = Awaited<ReturnType<typeof startCacheServer>>;

/** Starts npm's turborepo-remote-cache on a free loopback port. `settings` are more of its variables. */
export async function startCacheServer(settings: Record<string, string> = {}) {
  const storage = mkdtempSync(join(tmpdir(), 'traverse-server-'));
  const server = start(process.execPath, [SERVER], {
    cwd: storage,
    env: {
      HOST: '127.0.0.1',
      PORT: '0',
      TURBO_TOKEN: TOKEN,
      STORAGE_PROVIDER: 'local',
      STORAGE_PATH: storage,
      STORAGE_PATH_USE_TMP_FOLDER: 'false',
      ...settings,
    },
  });
  const url = /http:\/\/127\.0\.0\.1:\d+/.exec(await server.until(/http:\/\/127\.0\.0\.1:\d+\D/))![0];
  return {
    /** What points traverse at it. */
    env: { TRAVERSE_REMOTE_URL: url, TRAVERSE_REMOTE_TOKEN: TOKEN, TRAVERSE_REMOTE_TEAM: TEAM },
    /** The file that holds a key. */
    pathOf: (key: string) => join(storage, TEAM, key),
    /** The files of all that it holds. */
    files: () =>
      readdirSync(storage, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => join(entry.parentPath, entry.name)),
    /** Ends it and removes what it stored. It may be called twice. */
    async stop() {
      server.child.kill('SIGKILL');
      await server.result;
      rmSync(storage, { recursive: true, force: true });
    },
  };
}
