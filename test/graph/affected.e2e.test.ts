import { symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { select } from '../../src/graph/selection.js';
import { Repository, repository } from '../support/repository.js';
import { dirs, loadRepository, project, properties, reference } from './loading.js';

const items = (xml: string) => `<ItemGroup>${xml}</ItemGroup>\n`;
const file = (...body: string[]) => `<Project>${body.join('')}</Project>`;
const versions = ({ json = '1.0.0', deep = '1.0.0', extra = '' } = {}) =>
  file(
    properties({ ManagePackageVersionsCentrally: 'true' }),
    items(
      `<PackageVersion Include="Json" Version="${json}" /><PackageVersion Include="Deep" Version="${deep}" /><PackageVersion Include="Log" Version="1.0.0" />`,
    ),
    extra,
  );
const COMMAND = items(
  '<TraverseCommand Include="web" Build="npm run build" After="src/App/App.csproj" Inputs="src/**" />',
);
const listing = (...more: string[]) => dirs(reference('src/*/*.csproj;tools/Tool/Tool.csproj'), COMMAND, ...more);
const solution = (...names: string[]) =>
  `<Solution>${names.map((name) => `<Project Path="${name}" />`).join('')}</Solution>`;

const FILES = {
  'dirs.proj': listing(),
  'All.slnx': solution('src/Core/Core.csproj'),
  'README.md': 'Read me.',
  '.editorconfig': 'root = true',
  'Directory.Build.props': file(),
  'Directory.Packages.props': versions(),
  'eng/core.props': file(),
  'eng/optional.props': file(),
  'eng/key.snk': 'key',
  'eng/stamp.sh': 'true',
  'shared/One.cs': '',
  'shared/many/Two.cs': '',
  'src/Core/Core.csproj': project(
    'net10.0',
    '<Import Project="../../eng/core.props" />',
    items('<PackageReference Include="Json" />'),
  ),
  'src/Core/Core.cs': '',
  'src/App/App.csproj': project(
    'net8.0;net10.0',
    reference('../Core/Core.csproj', `Condition="'$(TargetFramework)' == 'net10.0'"`),
    items('<Compile Include="../../shared/One.cs" />'),
  ),
  'src/App/App.cs': '',
  'src/Pinned/Pinned.csproj': project(
    'net10.0',
    properties({ CentralPackageTransitivePinningEnabled: 'true' }),
    items('<PackageReference Include="Log" />'),
  ),
  'src/Solo/Solo.csproj': project(
    'net10.0',
    `<Import Project="../../eng/optional.props" Condition="Exists('../../eng/optional.props')" />`,
    properties({
      AssemblyOriginatorKeyFile: '../../eng/key.snk',
      CompilerResponseFile: '../../eng/csc.rsp',
      CentralPackageTransitivePinningEnabled: 'true',
    }),
    items('<Compile Include="../../shared/many/**/*.cs" />'),
    '<Target Name="Stamp" AfterTargets="Build"><Exec Command="sh $(MSBuildThisFileDirectory)../../eng/stamp.sh" /></Target>',
  ),
  'tools/Directory.Build.props': file(),
  'tools/.editorconfig': 'root = true',
  'tools/Tool/Tool.csproj': project('net10.0'),
  'idle/Idle.csproj': project('net10.0'),
  'web/src/main.js': '',
  'web/notes.txt': '',
};
const ALL = 'App Core Pinned Solo Tool web';

async function affected(
  repo: Repository,
  { base = undefined as string | undefined, env = {}, entry = 'dirs.proj' } = {},
) {
  const { graph, loader } = await loadRepository(repo, { entry });
  const context = { loader, cwd: repo.root, env: { ...repo.env, ...env } };
  return (await select(graph, { projects: [], excludes: [], affected: { base } }, context))!.paths;
}

const names = (paths: ReadonlyMap<string, unknown>) =>
  [...paths.keys()]
    .map((path) => basename(path, '.csproj'))
    .sort()
    .join(' ');

describe('a change reaches', () => {
  let repo: Repository;
  beforeAll(() => (repo = new Repository(FILES)).commit());
  afterAll(() => repo.remove());
  beforeEach(async () => {
    await repo.git('reset', '-q', '--hard');
    await repo.git('clean', '-qfd');
  });

  test.each<[string, Record<string, string | null>, string]>([
    ['nothing', {}, ''],
    ['a README beside no project', { 'README.md': 'x', 'docs/a.md': '', '.github/ci.yml': '' }, ''],
    ['outputs', { 'src/Core/obj/a.cs': '', 'src/Core/bin/a.dll': '' }, ''],
    ['an edited source', { 'src/Core/Core.cs': 'x' }, 'App Core web'],
    ['an added source', { 'src/App/deep/é new.cs': '' }, 'App web'],
    ['a deleted source', { 'src/App/App.cs': null }, 'App web'],
    ['a moved source', { 'src/App/App.cs': null, 'src/Solo/App.cs': '' }, 'App Solo web'],
    ['a linked file', { 'shared/One.cs': 'x' }, 'App web'],
    ['a file deleted from a linked pattern', { 'shared/many/Two.cs': null }, 'Solo'],
    ['a file beside a linked one', { 'shared/Other.cs': '' }, ''],
    ['an import', { 'eng/core.props': file(' ') }, 'App Core web'],
    ['a deleted import', { 'eng/optional.props': null }, 'Solo'],
    ['a key file', { 'eng/key.snk': 'x' }, 'Solo'],
    ["the compiler's response file", { 'eng/csc.rsp': 'x' }, 'Solo'],
    ['a script that a target runs', { 'eng/stamp.sh': 'x' }, 'Solo'],
    ['a new project', { 'src/New/New.csproj': project('net10.0') }, 'New'],
    ['a newly listed project', { 'dirs.proj': listing(reference('idle/Idle.csproj')) }, 'Idle'],
    ['properties from the traversal', { 'dirs.proj': listing(properties({ TraversalGlobalProperties: 'A=1' })) }, ALL],
    ['Directory.Build.props, up to a nearer one', { 'Directory.Build.props': file(' ') }, 'App Core Pinned Solo web'],
    ['a new Directory.Build.targets', { 'tools/Directory.Build.targets': file() }, 'Tool'],
    ['a deleted Directory.Build.props', { 'tools/Directory.Build.props': null }, 'Tool'],
    ['.editorconfig, up to another root', { '.editorconfig': '' }, 'App Core Pinned Solo web'],
    ['.editorconfig above a linked file', { 'shared/many/.editorconfig': '' }, 'Solo'],
    ['global.json', { 'global.json': '{}' }, ALL],
    ['a NuGet.Config further down', { 'tools/NuGet.Config': '' }, 'Tool'],
    ['one central version', { 'Directory.Packages.props': versions({ json: '2.0.0' }) }, 'App Core Pinned web'],
    ['a version that only pinning uses', { 'Directory.Packages.props': versions({ deep: '2.0.0' }) }, 'Pinned'],
    [
      'another central edit',
      { 'Directory.Packages.props': versions({ deep: '2.0.0', extra: properties({ X: '1' }) }) },
      ALL,
    ],
    ['an input of a command', { 'web/src/main.js': 'x' }, 'web'],
    ['another file of a command', { 'web/notes.txt': 'x' }, ''],
    ['the text of a command', { 'dirs.proj': listing().replace('run build', 'run make') }, 'web'],
  ])('%s', async (_, edits, expected) => {
    for (const [path, text] of Object.entries(edits)) {
      if (text === null) repo.delete(path);
      else repo.write({ [path]: text });
    }
    expect(names(await affected(repo))).toBe(expected);
  });

  test('only the project that is added to a solution', async () => {
    repo.write({ 'All.slnx': solution('src/Core/Core.csproj', 'idle/Idle.csproj') });
    expect(names(await affected(repo, { entry: 'All.slnx' }))).toBe('Idle');
  });

  test('a dependant through a chain that why can show', async () => {
    repo.write({ 'eng/core.props': file(' ') });
    expect((await affected(repo)).get(repo.path('web'))).toEqual([
      'eng/core.props changed',
      'it reaches src/Core/Core.csproj',
      'src/App/App.csproj references src/Core/Core.csproj',
      'web comes after src/App/App.csproj',
    ]);
  });
});

describe('through another file, a change of', () => {
  const target = (task: string) => `<Target Name="T" BeforeTargets="Build">${task}</Target>`;
  const empty = 'common/a.cs folder/b.cs data/r.txt data/pack/p.txt eng/gen.sh eng/c.ruleset protos/x/b.proto';
  const files = {
    ...Object.fromEntries(empty.split(' ').map((path) => [path, ''])),
    'dirs.proj': dirs(reference('src/*/*.csproj')),
    'src/Link/Link.csproj': project('net10.0', '<Import Project="linked.props" />'),
    'eng/real.props': file(),
    'src/Res/Res.csproj': project('net10.0', properties({ CodeAnalysisRuleSet: '../../eng/a.ruleset' })),
    'src/Res/R.resx':
      '<data type="System.Resources.ResXFileRef"><value>..\\..\\data\\r.txt;System.String</value></data>',
    'src/Res/Res.nuspec': '<file src="..\\..\\data\\pack\\*.txt" />',
    'src/Res/a.proto': 'import "x/b.proto";',
    'eng/a.ruleset': '<Include Path="b.ruleset" />',
    'eng/b.ruleset': '<Include Path="c.ruleset" /><Include Path="a.ruleset" />',
    'src/Web/Web.csproj': project(
      'net10.0',
      items('<PackageReference Include="Nerdbank.GitVersioning;Costura.Fody" />'),
    ),
    'src/Run/Run.csproj': project(
      'net10.0',
      target(
        '<Exec Command="sh gen.sh" WorkingDirectory="../../eng" /><MSBuild Projects="../Web/Web.csproj;../../idle/Idle.csproj" />',
      ),
    ),
    'idle/Idle.csproj': project('net10.0'),
  };
  const links = {
    'src/Link/a.cs': '../../common/a.cs',
    'src/Link/linked.props': '../../eng/real.props',
    'src/Link/folder': '../../folder',
    'folder/loop': '../common',
    'common/loop': '../folder',
  };
  let repo: Repository;
  beforeAll(() => {
    repo = new Repository(files);
    for (const [link, to] of Object.entries(links)) symlinkSync(to, repo.path(link));
    return repo.commit();
  });
  afterAll(() => repo.remove());

  test.each([
    ['common/a.cs', 'Link'],
    ['folder/new.cs', 'Link'],
    ['eng/real.props', 'Link'],
    ['data/r.txt', 'Res'],
    ['data/pack/new.txt', 'Res'],
    ['protos/x/b.proto', 'Res'],
    ['eng/c.ruleset', 'Res'],
    ['src/Web/wwwroot/.well-known/a.txt', 'Run Web'],
    ['version.json', 'Run Web'],
    ['FodyWeavers.xml', 'Run Web'],
    ['GitVersion.yml', ''],
    ['idle/a.cs', 'Run'],
    ['eng/gen.sh', 'Run'],
    ['data/other.txt', ''],
  ])('%s reaches "%s"', async (path, expected) => {
    await repo.git('reset', '-q', '--hard');
    await repo.git('clean', '-qfd');
    repo.write({ [path]: file(' ') });
    const chains = await affected(repo);
    expect(names(chains)).toBe(expected);
    for (const [first] of chains.values()) expect(first).toContain(path);
  });
});

test('the base is the merge base with the target branch, and one that cannot be found is an error', async () => {
  const repo = repository(FILES);
  await expect(affected(repo, { env: { GIT_CEILING_DIRECTORIES: repo.scratch } })).rejects.toThrow(/needs git/);
  await repo.commit();
  const branch = async (name: string, from: string, path: string) => {
    await repo.git('checkout', '-q', '-B', name, from);
    repo.write({ [path]: name });
    await repo.commit();
  };
  await branch('release', 'main', 'src/Solo/A.cs');
  await branch('main', 'main', 'src/Core/Core.cs');
  await branch('topic', 'release', 'tools/Tool/A.cs');
  expect(names(await affected(repo))).toBe('Solo Tool');
  expect(names(await affected(repo, { env: { SYSTEM_PULLREQUEST_TARGETBRANCH: 'refs/heads/release' } }))).toBe('Tool');
  expect(names(await affected(repo, { base: 'HEAD', env: { GITHUB_BASE_REF: 'release' } }))).toBe('');
  await expect(affected(repo, { base: '--help' })).rejects.toThrow(/--help is not a branch/);

  const shallow = repository();
  await shallow.git('clone', '-q', '--depth=1', '--no-single-branch', pathToFileURL(repo.root).href, '.');
  await expect(affected(shallow, { base: 'main' })).rejects.toThrow(/too shallow.*--unshallow/);
});
