import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { library, traversal } from '../support/projects.js';
import { CLI, repository } from '../support/repository.js';

const sortedLines = (text: string) => text.trim().replaceAll('\\', '/').split(/\r?\n/).sort();

/** Builds in no time and needs no restore, so the test pays only for dotnet's reading of the solution. */
const SCRIPT =
  '<Project><Target Name="Build"><Touch Files="$(MSBuildProjectFile).built" AlwaysCreate="true" /></Target></Project>';

test('dotnet lists and builds each kind of solution', async () => {
  const scripts = ['src/Café & Co/Lib.csproj', 'src/App/tools/Tools.proj', 'src/Two/Lib.vbproj', 'src/Two/Lib.fsproj'];
  const selected = [...scripts, 'src/App/App.csproj', 'src/Lib/Lib.csproj'];
  const repo = repository({
    'dirs.proj': traversal([
      ...scripts.map((path) => path.replace('&', '&amp;')),
      'src/App/App.csproj',
      'Other/Other.csproj',
    ]),
    'src/App/App.csproj': library(['../Lib/Lib.csproj']),
    'src/Lib/Lib.csproj': library(),
    'Other/Other.csproj': SCRIPT,
    ...Object.fromEntries(scripts.map((path) => [path, SCRIPT])),
  });
  const products = [...scripts.map((path) => `${path}.built`), 'src/App/bin/Debug/net10.0/App.dll'];

  for (const file of ['Part.slnf', 'Part.sln', 'Part.slnx']) {
    expect(await repo.traverse(['sln', '--exclude', 'Other', '-o', file])).toMatchObject({ code: 0 });
    const listed = await repo.dotnet(['sln', file, 'list']);
    expect(sortedLines(listed.output).filter((line) => line.endsWith('proj'))).toEqual(selected.toSorted());

    repo.delete(...products);
    const built = await repo.dotnet(['build', file]);
    expect(built.code, built.output).toBe(0);
    expect(products.filter((path) => !repo.exists(path))).toEqual([]);
  }
  expect(repo.exists('Other/Other.csproj.built')).toBe(false);
});

test.each([[[]], [['--per-folder']], [['--from', 'All.slnx']], [['--from', 'All.slnx', '--per-folder']]])(
  'traverse reads back what init %j wrote',
  async (flags) => {
    const projects = ['src/50% (old); & co/A/A.csproj', 'src/B/B.fsproj', 'src/B/tests/T/T.csproj', 'Top/Top.vbproj'];
    const strays = ['src/B/obj/X.csproj', 'web/node_modules/y/Y.csproj', '.tools/Z/Z.csproj', 'src/.hidden/H.csproj'];
    const repo = repository({
      ...Object.fromEntries([...projects, ...strays].map((path) => [path, library()])),
      'All.slnx': `<Solution>${projects.map((path) => `<Project Path="${path.replace('&', '&amp;')}" />`).join('')}</Solution>`,
    });
    expect(await repo.traverse(['init', ...flags])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Wrote dirs.proj/),
    });
    expect(sortedLines((await repo.traverse(['list'])).output)).toEqual(projects.toSorted());
    expect(repo.exists('src/dirs.proj')).toBe(flags.includes('--per-folder'));
  },
);

test('a disk that takes no more leaves the old solution whole, and no dirs.proj', async () => {
  const repo = repository({ 'A/A.csproj': library(), 'All.slnx': '<Solution />' });
  for (const args of [['init'], ['sln', 'A', '-o', 'All.slnx', '--force']]) {
    const full = ['-c', 'ulimit -f 0; exec "$@"', 'sh', process.execPath, CLI, ...args];
    expect((await repo.start('sh', full).result).output).toMatch(/^\S+: error TRV7001: .*size of files\.\n$/);
  }
  expect(readdirSync(repo.root)).toEqual(['A', 'All.slnx']);
  expect(repo.read('All.slnx')).toBe('<Solution />');
});
