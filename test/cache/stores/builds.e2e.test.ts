import { readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startCacheServer, type CacheServer } from '../../support/cache-server.js';
import { Repository, repository } from '../../support/repository.js';

const KEY = 'key-of-the-test-team';

let server: CacheServer;
let first: Repository;

async function run(repo: Repository, ...args: string[]) {
  // Without its server, the compiler gets a response file in a temporary folder, which must not bind an entry.
  const env = { ...server.env, TRAVERSE_REMOTE_KEY: KEY, UseSharedCompilation: 'false' };
  const { code, output } = await repo.traverse(
    [...args, '--portable', '--report', 'report.json', '--trace', 'trace.json'],
    { env },
  );
  expect(code, output).toBe(0);
  const report = repo.json('report.json');
  const builds = report.tasks.filter(
    (task: { target: string; status: string }) => task.target === 'build' && task.status !== 'skipped',
  );
  return { output, tests: report.tests, statuses: builds.map((task: { status: string }) => task.status) as string[] };
}

let built: Awaited<ReturnType<typeof run>>;

beforeAll(async () => {
  server = await startCacheServer();
  first = new Repository().copy('examples/shop');
  await first.commit();
  built = await run(first, 'build');
});

afterAll(() => Promise.all([server.stop(), first.remove()]));

test('a checkout in another folder, at a later commit, takes every project from the server, and its tests pass', async () => {
  const second = repository({ 'NOTES.md': 'A later commit.' }).copy('examples/shop');
  await second.commit();
  const { statuses, tests } = await run(second, 'test');
  expect(built.statuses).toContain('ran');
  expect(statuses).toEqual(built.statuses.map(() => 'cached'));
  expect(tests.passed).toBeGreaterThan(0);
});

test('neither the token nor the key is in any file that the build wrote', () => {
  const files = readdirSync(first.scratch, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const telling = files
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((file) => [KEY, server.env.TRAVERSE_REMOTE_TOKEN].some((secret) => readFileSync(file).includes(secret)));
  expect(telling).toEqual([]);
});

test('entries cut short, and then a stopped server, each cost one warning', async () => {
  const again = () => {
    first.delete(first.cache, '.traverse');
    return run(first, 'build', '--no-restore', '--project', '**/Shop.Core.csproj');
  };
  for (const file of server.files()) truncateSync(file, statSync(file).size >> 1);
  expect((await again()).output.match(/warning TRV\d+/g)).toEqual(['warning TRV6103']);
  await server.stop();
  expect((await again()).output.match(/warning TRV\d+/g)).toEqual(['warning TRV6102']);
});
