// A pull request in CI: a fresh checkout with one edit, an empty local cache, no warm worker, and a warm cache server.
//
//   node bench/pipeline.mjs [RUNS=3]
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  cache,
  commit,
  dotnet,
  editBody,
  heading,
  makeRepository,
  median,
  row,
  scratch,
  start,
  traverse,
} from './measure.mjs';

const runs = Number(process.argv[2] ?? 3);
const SERVER = join(import.meta.dirname, '../node_modules/turborepo-remote-cache/dist/cli.js');
const storage = {
  STORAGE_PROVIDER: 'local',
  STORAGE_PATH: join(scratch, 'server'),
  STORAGE_PATH_USE_TMP_FOLDER: 'false',
};
const server = start(process.execPath, [SERVER], scratch, {
  HOST: '127.0.0.1',
  PORT: '0',
  TURBO_TOKEN: 'bench',
  ...storage,
});
const url = await server.until(/http:\/\/127\.0\.0\.1:\d+(?=\D)/);
const env = {
  CI: 'true',
  TRAVERSE_REMOTE_URL: url,
  TRAVERSE_REMOTE_TOKEN: 'bench',
  TRAVERSE_REMOTE_TEAM: 'team_bench',
};

let checkouts = 0;

async function checkout() {
  const root = makeRepository(`checkout${(checkouts += 1)}`, 50);
  editBody(root, 'src/Layer4/Lib40');
  await commit(root);
  rmSync(cache, { recursive: true, force: true });
  return root;
}

const build = async () => traverse(['build', '--portable'], await checkout(), { env });
await build();
heading('Fresh checkout, 50 libraries', '`dotnet build`');
const peer = await median(runs, async () => dotnet(['build', 'All.slnx'], await checkout()));
row('one edit in a top library, warm server', await median(runs, build), peer);
server.stop();
