import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { library } from './support/projects.js';
import { PACKAGE_ROOT, type Repository, repository } from './support/repository.js';

const WARM = { env: { CI: undefined } };

async function run(repo: Repository, ...args: string[]) {
  const { code, stdout, stderr } = await repo.traverse([...args, '--json'], WARM);
  expect(code, stderr).toBe(0);
  const { tasks, tests } = JSON.parse(stdout) as { tasks: Record<string, string>[]; tests: object };
  const statuses = Object.fromEntries(
    tasks.filter(({ target }) => target === args[0]).map((task) => [task.project, task.status]),
  );
  return { log: stderr, statuses, tests };
}

test('shop skips, warns once, tests and packs', async () => {
  const repo = repository().copy('examples/shop');
  const { log, tests } = await run(repo, 'test', '-p:SkipWeb=true');
  expect(log).toContain('Web applications are off.');
  expect(repo.exists('src/Shop.Web/obj')).toBe(false);
  expect(log.match(/warning CA1416/g)).toHaveLength(1);
  expect(tests).toEqual({ passed: 3, failed: 0, skipped: 0 });

  await run(repo, 'pack', 'src/Shop.Core', '-o', 'packages');
  expect(readdirSync(repo.path('packages'))).toEqual(['Shop.Core.1.0.0.nupkg']);
  expect(repo.exists('src/Shop.Core/bin/Release')).toBe(true);
});

test.each(['.github/workflows/ci.yml', 'azure-pipelines.yml'])('the command of %s is accepted', async (file) => {
  const repo = repository().copy('examples/shop');
  await repo.commit();
  repo.write({ 'src/Shop.Core/New.cs': '' });
  const command = /traverse (test .*\n.*)/.exec(repo.read(file))![1]!;
  const filled = command
    .replace(/\$\{\{ matrix.shard }}|\$\(System\.\w+\)/g, '1')
    .replace(/\$\{\{.*}}|\$\(selection\)/, '--affected');
  const { code, output } = await repo.traverse([...filled.split(/\s+/), '--dry-run']);
  expect(code, output).toBe(0);
});

test('npm-step runs npm before the project that embeds its output, and only when needed', async () => {
  const repo = repository().copy('examples/npm-step');
  const both = (status: string) => ({ web: status, 'Site/Site.csproj': status });
  expect((await run(repo, 'build')).statuses).toEqual(both('ran'));
  expect((await run(repo, 'build')).statuses).toEqual(both('up-to-date'));

  repo.write({ 'web/src/site.css': 'h1 { color: navy }' });
  expect((await run(repo, 'test')).statuses).toMatchObject({ web: 'ran' });
  expect((await repo.dotnet(['Site/bin/Debug/net10.0/Site.dll'])).stdout).toContain('navy');
});

test('dirs.proj.sample works as it is', async () => {
  const repo = repository({
    'dirs.proj': readFileSync(join(PACKAGE_ROOT, 'dirs.proj.sample')),
    'src/A/A.csproj': library(),
    'src/A/obj/Copy.csproj': library(),
    'tests/B/B.csproj': library(['../../src/A/A.csproj']),
  });
  expect((await repo.traverse(['list'])).output).toBe('src/A/A.csproj\ntests/B/B.csproj\n');
  expect((await repo.traverse(['check'])).output).not.toMatch(/TRV/);
  expect((await run(repo, 'build', '-p:SkipTests=true')).statuses).toEqual({ 'src/A/A.csproj': 'ran' });
});
