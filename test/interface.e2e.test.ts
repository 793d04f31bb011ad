import { expect, test } from 'vitest';
import { FLAGS } from '../src/cli/arguments/flags.js';
import { flagsOf, VERB_NAMES } from '../src/cli/arguments/verbs.js';
import * as api from '../src/index.js';
import { library, traversal } from './support/projects.js';
import { repository } from './support/repository.js';

// Scripts depend on all that is pinned here. Add to it freely; a line that changes or goes breaks them.

test('the verbs and their flags', async () => {
  const lines = VERB_NAMES.map((verb) => {
    const spellings = flagsOf(verb).flatMap((name) => (name.startsWith('ignored') ? [] : FLAGS[name].names));
    return `${verb}: ${[...new Set(spellings)].sort().join(' ')}\n`;
  });
  await expect(lines.join('')).toMatchFileSnapshot('interface.flags.txt');
});

test('the exports', () => {
  expect(Object.keys(api).sort()).toEqual(['InputError', 'formatDiagnostic', 'loadGraph', 'run']);
});

test('the fields of list --json', async () => {
  const repo = repository().copy('examples/shop');
  const listed = JSON.parse((await repo.traverse(['list', '--json', '-p:SkipWeb=true'])).stdout);
  expect(listed).toMatchObject({
    version: 1,
    skipped: [{ path: 'src/Shop.Web/Shop.Web.csproj', reason: 'Web applications are off.' }],
  });
  expect(listed.projects.at(-1)).toMatchObject({
    path: 'tests/Shop.Tests/Shop.Tests.csproj',
    references: ['src/Shop.Core/Shop.Core.csproj'],
    frameworks: ['net10.0'],
  });
});

test('the fields of --report, and the exit code of a failed task', async () => {
  const steps =
    '<TraverseCommand Include="a" Build="exit 3" /><TraverseCommand Include="b" Build="exit 0" After="a" />';
  const repo = repository({
    'dirs.proj': traversal([], `<ItemGroup>${steps}</ItemGroup>`),
    'a/file': '',
    'b/file': '',
  });
  expect((await repo.traverse(['build', '--no-restore', '--report', 'report.json'])).code).toBe(1);
  const entry = { target: 'build', reason: expect.any(String), ms: expect.any(Number) };
  expect(repo.json('report.json')).toMatchObject({
    version: 1,
    tasks: [
      { project: 'a', status: 'failed', ...entry },
      { project: 'b', status: 'blocked', ...entry },
    ],
    tests: { passed: 0, failed: 0, skipped: 0 },
  });
});

test('the exit codes and the form of a diagnostic for a missing project', async () => {
  const repo = repository({ 'dirs.proj': traversal(['A/A.csproj']) });
  expect(await repo.traverse(['build'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^dirs\.proj\(3,5\): error TRV2\d{3}: .+\n$/),
  });
  expect((await repo.traverse(['check'])).code).toBe(1);
  repo.write({ 'A/A.csproj': library() });
  expect((await repo.traverse(['check'])).code).toBe(0);
});
