import { readdirSync, utimesSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { ownDaemon } from '../support/daemon.js';
import { deleteOutputs, reported } from '../support/outputs.js';
import { library } from '../support/projects.js';
import { Repository } from '../support/repository.js';

const repo = new Repository();
afterAll(() => repo.remove());
ownDaemon(repo, afterAll);

async function statuses(cwd: string) {
  const run = await reported(repo, ['build'], { cwd });
  expect(run.code, run.told).toBe(0);
  return run.statusesOf('build');
}

const write = (lines: string) => `<WriteLinesToFile File="bin/out.txt" Lines="${lines}" Overwrite="true" />`;
const node = (code: string) =>
  `<Exec Command="node -e &quot;['bin', 'obj'].map((name) => fs.mkdirSync(name, { recursive: true })), ${code}&quot;" />`;
const LISTS = node("fs.writeFileSync('bin/out.txt', fs.readdirSync('in').join())");

/** Writes a project that is one target, and gives its folder. */
function script(name: string, body: string, attributes = '', more = '') {
  const places =
    '<PropertyGroup><OutDir>bin/</OutDir><IntermediateOutputPath>obj/</IntermediateOutputPath></PropertyGroup>';
  repo.write({
    [`${name}/Job.proj`]: `<Project>${places}${more}<Target Name="Build" ${attributes}>${body}</Target></Project>`,
    [`${name}/in/one.txt`]: 'one',
  });
  return name;
}

test("a new worker's very first evaluation is traced", async () => {
  const folder = script('first', write('@(X)'), '', '<ItemGroup><X Include="in/*" /></ItemGroup>');
  for (const name of ['two.txt', 'three.txt']) {
    repo.write({ [`${folder}/in/${name}`]: '' });
    await repo.traverse(['build', '--no-daemon', '--no-restore'], { cwd: folder });
    expect(repo.read(`${folder}/bin/out.txt`)).toContain(name);
  }
});

test('a project that reads the startup folder follows it', async () => {
  const folder = script('start', write('$(MSBuildStartupDirectory)'));
  await statuses(folder);
  await repo.traverse(['build', '../Job.proj'], { cwd: `${folder}/in` });
  expect(repo.read(`${folder}/bin/out.txt`).trim()).toMatch(/start.in$/);
});

test('a repository inside the package folder is still watched', async () => {
  const folder = script('among', write('@(X)'), '', '<ItemGroup><X Include="in/*" /></ItemGroup>');
  for (const name of ['two.txt', 'three.txt']) {
    repo.write({ [`${folder}/in/${name}`]: '' });
    await repo.traverse(['build', '--no-daemon'], { cwd: folder, env: { NUGET_PACKAGES: repo.root } });
    expect(repo.read(`${folder}/bin/out.txt`)).toContain(name);
  }
});

test('a warm worker follows an SDK that global.json pins, though the new file is the older', async () => {
  const env = { NUGET_PACKAGES: repo.path('packages') };
  const folder = script('pinned', write('$(Pinned)'), '', '<Import Project="Sdk.props" Sdk="Some.Sdk" />');
  for (const version of [2, 1]) {
    const unpacked = `packages/some.sdk/${version}.0.0`;
    repo.write({
      [`${unpacked}/.nupkg.metadata`]: '{ "version": 2, "contentHash": "" }',
      [`${unpacked}/Sdk/Sdk.props`]: `<Project><PropertyGroup><Pinned>${version}</Pinned></PropertyGroup></Project>`,
      [`${folder}/global.json`]: `{ "msbuild-sdks": { "Some.Sdk": "${version}.0.0" } }`,
    });
    utimesSync(repo.path(`${folder}/global.json`), version * 1e8, version * 1e8);
    const { code, output } = await repo.traverse(['build'], { cwd: folder, env });
    expect(code, output).toBe(0);
    expect(repo.read(`${folder}/bin/out.txt`).trim()).toBe(String(version));
  }
});

test('the list of web assets goes with the last of them, and so does not come back from the cache', async () => {
  const manifest = 'Site/bin/Debug/net10.0/Site.staticwebassets.runtime.json';
  repo.write({
    'Site/Site.csproj':
      '<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup><TargetFramework>net10.0</TargetFramework><OutputType>Library</OutputType></PropertyGroup></Project>',
    'Site/wwwroot/site.css': 'a {}',
  });
  await statuses('Site');
  expect(repo.exists(manifest)).toBe(true);
  repo.delete('Site/wwwroot');
  await statuses('Site');
  expect(repo.exists(manifest)).toBe(false);
});

test('what a called target made is made again when it is gone, or its source has changed', async () => {
  const folder = script('caller', '<MSBuild Projects="Callee.proj" Targets="Make" />');
  repo.write({
    [`${folder}/Callee.proj`]:
      '<Project><Target Name="Make"><Copy SourceFiles="in/one.txt" DestinationFolder="bin" /></Target></Project>',
  });
  const built = async () => {
    await repo.traverse(['build', 'Job.proj'], { cwd: folder });
    return repo.read(`${folder}/bin/one.txt`);
  };
  await built();
  repo.delete(`${folder}/bin`);
  expect(await built()).toBe('one');
  repo.write({ [`${folder}/in/one.txt`]: 'other' });
  expect(await built()).toBe('other');
});

const ADDED = { 'in/two.txt': '' };

test.each([
  ['a glob', `<ItemGroup><X Include="in/**" /></ItemGroup>${write('@(X)')}`, '', ADDED],
  [
    'CreateItem',
    `<CreateItem Include="in/**"><Output TaskParameter="Include" ItemName="X" /></CreateItem>${write('@(X)')}`,
    '',
    ADDED,
  ],
  ['Path.Exists', write("two is $([System.IO.Path]::Exists('in/two.txt'))"), '', ADDED],
  ['a wildcard in Inputs', LISTS, 'Inputs="in/*.txt" Outputs="bin/out.txt"', ADDED],
  [
    'a copy that it reads',
    `<Copy SourceFiles="in/one.txt" DestinationFolder="bin" />${write("$([System.IO.File]::ReadAllText('bin/one.txt'))")}`,
    '',
    { 'in/one.txt': 'other' },
  ],
])('a target follows a change that it sees through %s', async (name, body, attributes, change) => {
  const folder = script(name, body, attributes);
  await statuses(folder);
  const before = repo.read(`${folder}/bin/out.txt`);
  expect(await statuses(folder)).toEqual({ Job: 'up-to-date' });
  for (const [path, text] of Object.entries(change)) repo.write({ [`${folder}/${path}`]: text });
  await statuses(folder);
  expect(repo.read(`${folder}/bin/out.txt`)).not.toBe(before);
});

test.each([
  ['an output that never exists', LISTS, 'Inputs="in/one.txt" Outputs="bin/never"'],
  ['a folder among its Inputs', LISTS, 'Inputs="in" Outputs="bin/out.txt"'],
  ["a file's time", `<ItemGroup><X Include="in/one.txt" /></ItemGroup>${write('%(X.ModifiedTime)')}`, ''],
])('a target with %s runs every time', async (name, body, attributes) => {
  const folder = script(name.replace("'", ''), body, attributes);
  await statuses(folder);
  expect(await statuses(folder)).toEqual({ Job: 'ran' });
});

test.each([
  [
    'a stamp stands for',
    `${LISTS}<Touch Files="bin/stamp" AlwaysCreate="true" />`,
    'Inputs="in/one.txt" Outputs="bin/stamp"',
    'out.txt',
  ],
  [
    'a list in obj stands for',
    node("fs.writeFileSync('made.txt', 'a'), fs.writeFileSync('obj/list.txt', 'made.txt')"),
    'Inputs="in/one.txt" Outputs="obj/list.txt"',
    '../made.txt',
  ],
  [
    'lies beside a declared output',
    `${LISTS}${node("fs.writeFileSync('bin/more.txt', 'a')")}`,
    'Inputs="in/one.txt" Outputs="bin/out.txt"',
    'more.txt',
  ],
  ['is an empty folder', `${write('a')}<MakeDir Directories="bin/logs" />`, '', 'logs'],
])('the cache does not lose what %s', async (name, body, attributes, made) => {
  const folder = script(name, body, attributes);
  await statuses(folder);
  expect(await statuses(folder)).toEqual({ Job: 'up-to-date' });
  repo.delete(`${folder}/bin`, `${folder}/obj`, `${folder}/made.txt`);
  await statuses(folder);
  expect(repo.exists(`${folder}/bin/${made}`)).toBe(true);
});

test('a package that a target renames is the output, in the cache too', async () => {
  const rename = `<Target Name="Rename" BeforeTargets="GenerateNuspec">
    <PropertyGroup><PackageVersion>02.5-beta+build</PackageVersion><IncludeSymbols>true</IncludeSymbols></PropertyGroup>
  </Target>`;
  repo.write({ 'Renamed/Renamed.csproj': library([], rename) });
  const pack = async () => (await reported(repo, ['pack'], { cwd: 'Renamed' })).statusesOf('pack').Renamed;
  const packages = () => readdirSync(repo.path('Renamed/bin/Release')).filter((name) => name.endsWith('nupkg'));
  await pack();
  const made = packages();
  repo.delete('Renamed/bin');
  expect([await pack(), packages(), made.length]).toEqual(['cached', made, 2]);
});

test("the file with an inline task's code is an input", async () => {
  const task = `<UsingTask TaskName="Say" TaskFactory="RoslynCodeTaskFactory" AssemblyFile="$(MSBuildToolsPath)/Microsoft.Build.Tasks.Core.dll">
    <Task><Code Type="Fragment" Source="$(MSBuildThisFileDirectory)say.txt" /></Task></UsingTask>`;
  script('inline', '<Say />', 'Inputs="in/one.txt" Outputs="out.txt"', task);
  for (const word of ['old', 'new']) {
    repo.write({ 'inline/say.txt': `File.WriteAllText("out.txt", "${word}");` });
    await statuses('inline');
    expect(repo.read('inline/out.txt')).toBe(word);
  }
  expect(await statuses('inline')).toEqual({ Job: 'up-to-date' });
});

test('a declared command runs again when its program does otherwise, though its Inputs do not name that', async () => {
  const word = (text: string) => ({
    'Words/Words.cs': `public class Words { public static string Get() => "${text}"; }`,
  });
  repo.write({
    'Words/Words.csproj': library(),
    ...word('old'),
    'Tool/Tool.csproj': library(
      ['../Words/Words.csproj'],
      '<PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>',
    ),
    'Tool/Tool.cs': 'System.IO.File.WriteAllText(args[0], Words.Get());',
    'User/User.csproj': library(
      [],
      `<ItemGroup><ProjectReference Include="../Tool/Tool.csproj" ReferenceOutputAssembly="false" Private="false" /></ItemGroup>
      <Target Name="Say" AfterTargets="Build" Inputs="$(MSBuildProjectFile)" Outputs="$(OutDir)said.txt">
        <Exec Command="dotnet ../Tool/$(OutDir)Tool.dll $(OutDir)said.txt &amp;&amp; echo ran &gt;&gt; ../runs.log" />
      </Target>`,
    ),
  });
  await statuses('User');
  expect((await statuses('User')).User, 'the log that it names is no input').toBe('up-to-date');
  repo.write(word('new'));
  expect(await statuses('User')).toEqual({ Words: 'ran', Tool: 'refreshed', User: 'ran' });
  expect(repo.read('User/bin/Debug/net10.0/said.txt')).toBe('new');
  deleteOutputs(repo);
  expect((await statuses('User')).User).toBe('cached');
  expect(repo.read('User/bin/Debug/net10.0/said.txt')).toBe('new');
});
