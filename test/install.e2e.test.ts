import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { copyPackage, npmEnvironment } from './support/package-copy.js';
import { library, traversal } from './support/projects.js';
import { PACKAGE_ROOT, type Repository, repository } from './support/repository.js';

const API_USER = `import { InputError, loadGraph, run, type RunResult } from 'traverse-build';
const { projects } = await loadGraph();
const result: RunResult = await run('build', { properties: { Odd: 'a;b' }, args: ['--no-restore'] });
const refused = await loadGraph({ entry: 'none' }).catch((thrown: unknown) => thrown instanceof InputError && thrown.diagnostic.code);
const cancelled = await run('build', { signal: AbortSignal.abort() });
console.log(projects[0]?.frameworks[0], result.exitCode, refused, cancelled.exitCode);
// @ts-expect-error There is no such verb.
void (() => run('list'));
`;

async function succeed(repo: Repository, cwd: string, command: string, ...args: string[]) {
  const { code, stdout, output } = await repo.start(command, args, { cwd, env: npmEnvironment(repo) }).result;
  expect(code, output).toBe(0);
  return stdout.trim();
}

function user() {
  const repo = repository({
    'user/package.json': '{ "private": true, "type": "module" }',
    'user/dirs.proj': traversal(['A/A.csproj']),
    'user/A/A.csproj': library(),
  });
  copyPackage(repo, 'package');
  return repo;
}

async function expectWorkingInstall(repo: Repository, source: string) {
  await succeed(repo, 'user', 'npm', 'install', source);
  repo.delete('package');
  const traverse = repo.path('user/node_modules/.bin/traverse');
  await succeed(repo, 'user', traverse, 'build');
  expect(repo.exists('user/A/bin/Debug/net10.0/A.dll')).toBe(true);
  expect(await succeed(repo, 'user', traverse, 'graph', '--format', 'html')).toContain('A.csproj');
}

test('installed from npm pack, the command and the typed API work', async () => {
  const repo = user();
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), repo.path('package/node_modules'), 'junction');
  const file = (await succeed(repo, 'package', 'npm', 'pack', '--pack-destination', repo.root)).split('\n').at(-1);
  await expectWorkingInstall(repo, repo.path(file));

  repo.write({ 'user/use.ts': API_USER });
  const tsc = join(PACKAGE_ROOT, 'node_modules/typescript/bin/tsc');
  await succeed(
    repo,
    'user',
    process.execPath,
    tsc,
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    'use.ts',
  );
  expect(await succeed(repo, 'user', process.execPath, 'use.js')).toBe('net10.0 0 TRV0008 130');
});

test('installed from a git URL, the command works', async () => {
  const repo = user();
  await succeed(repo, 'package', 'git', 'init', '-q');
  await succeed(repo, 'package', 'git', 'add', '-A');
  await succeed(repo, 'package', 'git', '-c', 'commit.gpgsign=false', 'commit', '-q', '-m', 'All');
  await expectWorkingInstall(repo, `git+${pathToFileURL(repo.path('package'))}`);
});
