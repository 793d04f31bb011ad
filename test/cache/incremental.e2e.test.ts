import { copyFileSync, statSync, truncateSync, utimesSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { ownDaemon } from '../support/daemon.js';
import { deleteOutputs, hostTrace, outputsOf, reported } from '../support/outputs.js';
import { library, traversal } from '../support/projects.js';
import { Repository } from '../support/repository.js';

const CONTENT = '<ItemGroup><None Update="data.txt" CopyToOutputDirectory="PreserveNewest" /></ItemGroup>';
const PACKS_A_COPY =
  '<ItemGroup><None Include="bin/Debug/net10.0/Core.dll" Pack="true" PackagePath="tools" /></ItemGroup>';
const core = (members: string) => ({ 'chain/Core/Core.cs': `public static class Core { ${members} }` });

/** Each folder is built on its own, by one background process. The tests of a group build on each other. */
const repo = new Repository({
  'Directory.Build.props': '<Project><PropertyGroup><RunAnalyzers>false</RunAnalyzers></PropertyGroup></Project>',
  'chain/dirs.proj': traversal(['*/*.csproj']),
  'chain/Core/Core.csproj': library([], CONTENT),
  ...core('public static int Get() => 1;'),
  'chain/Core/data.txt': 'one',
  'chain/Mid/Mid.csproj': library(['../Core/Core.csproj']),
  'chain/Mid/Mid.cs': 'public static class Mid { public static int Get() { int unused; return Core.Get(); } }',
  'chain/Top/Top.csproj': library(['../Mid/Mid.csproj'], PACKS_A_COPY),
});
afterAll(() => repo.remove());
ownDaemon(repo, afterAll);

const CURRENT = 'up-to-date';
const chain = (Core: string, Mid = Core, Top = Mid) => ({ Core, Mid, Top });

/** Runs a command line in a folder, and holds it to these statuses. */
async function gives(cwd: string, line: string, statuses: Record<string, string>, env?: NodeJS.ProcessEnv) {
  const args = line.split(' ');
  const run = await reported(repo, args, { cwd, env });
  expect(run.statusesOf(args[0]), run.told).toEqual(statuses);
  expect(run.code, run.told).toBe(Object.values(statuses).includes('failed') ? 1 : 0);
  return run;
}

const warningsIn = ({ output }: { output: string }) => output.match(/Mid\.cs\(1,\d+\): warning CS0168/g)?.length;
const timeOf = (path: string) => statSync(repo.path(path)).mtimeMs;
const inTop = (name: string) => `chain/Top/bin/Debug/net10.0/${name}`;

describe('a chain of projects', () => {
  test('a second build starts no .NET process, and repeats the warning', async () => {
    const { env, started } = hostTrace(repo);
    expect(warningsIn(await gives('chain', 'build', chain('ran')))).toBe(1);
    const second = await gives('chain', 'build --no-daemon', chain(CURRENT), env);
    expect([second.restore, warningsIn(second), started()]).toEqual([CURRENT, 1, false]);
    await repo.dotnet(['--list-runtimes'], { env });
    expect(started()).toBe(true);
  });

  test('touching files costs nothing', async () => {
    for (const path of ['chain/Core/Core.cs', 'chain/Core/Core.csproj', 'Directory.Build.props'])
      utimesSync(repo.path(path), new Date(), new Date());
    expect((await gives('chain', 'build', chain(CURRENT))).restore).toBe(CURRENT);
  });

  test('a method body compiles one project, and a dry run changes nothing', async () => {
    const before = outputsOf(repo);
    repo.write(core('public static int Get() => 2;'));
    const dry = await reported(repo, ['build', '--dry-run'], { cwd: 'chain' });
    expect(dry.statusesOf('build').Core).toBe('ran');
    expect(outputsOf(repo)).toEqual(before);
    expect(warningsIn(await gives('chain', 'build', chain('ran', 'refreshed')))).toBe(1);
    const after = outputsOf(repo);
    expect(after[inTop('Core.dll')]).toBe(after['chain/Core/bin/Debug/net10.0/Core.dll']);
    expect(after[inTop('Core.dll')]).not.toBe(before[inTop('Core.dll')]);
  });

  test('a new public member compiles the dependants', async () => {
    repo.write(core('public static int Get() => 2; public const int More = 1;'));
    await gives('chain', 'build', chain('ran'));
  });

  test('content is only copied', async () => {
    repo.write({ 'chain/Core/data.txt': 'two' });
    await gives('chain', 'build', chain('refreshed'));
    expect(repo.read(inTop('data.txt'))).toBe('two');
  });

  test('a failure is never current', async () => {
    repo.write(core('broken'));
    await gives('chain', 'build', chain('failed', 'blocked'));
    await gives('chain', 'build', chain('failed', 'blocked'));
    repo.write(core('public static int Get() => 3; public const int More = 1;'));
    await gives('chain', 'build', chain('ran', 'refreshed'));
  });

  test("an edit still builds after the SDK's summary of the assets file was cut short", async () => {
    const summary = repo.path('chain/Core/obj/Debug/net10.0/Core.assets.cache');
    truncateSync(summary, statSync(summary).size >> 1);
    repo.write(core('public static int Get() => 5; public const int More = 1;'));
    await gives('chain', 'build', chain('ran', 'refreshed'));
  });

  test('the cache brings back deleted outputs, with the warning', async () => {
    const before = outputsOf(repo);
    deleteOutputs(repo);
    expect(warningsIn(await gives('chain', 'build', chain('cached')))).toBe(1);
    expect(outputsOf(repo)).toEqual(before);
  });

  test('only a project whose references changed is restored', async () => {
    const notes = () => ['Core', 'Mid', 'Top'].map((name) => timeOf(`chain/${name}/obj/project.nuget.cache`));
    const before = notes();
    repo.write({ 'chain/Top/Top.csproj': library(['../Mid/Mid.csproj', '../Core/Core.csproj'], PACKS_A_COPY) });
    expect((await gives('chain', 'build', chain(CURRENT, CURRENT, 'ran'))).restore).toBe('ran');
    expect(notes().map((time, index) => time === before[index])).toEqual([true, true, false]);
  });

  test('--force compiles again, and its binary log can be replayed', async () => {
    const before = timeOf(inTop('Top.dll'));
    await gives('chain', 'build --force -bl:all.binlog', chain('ran'));
    expect(timeOf(inTop('Top.dll'))).toBeGreaterThan(before);
    const replay = await repo.dotnet(['msbuild', 'chain/all.binlog', '-v:m']);
    expect(replay.code, replay.output).toBe(0);
    for (const name of ['Core', 'Mid', 'Top']) expect(replay.output).toContain(`${name} -> `);
  });

  test('clean removes the outputs, and a build or a rebuild brings them back', async () => {
    const before = outputsOf(repo);
    await gives('chain', 'clean', chain('ran'));
    expect(outputsOf(repo)).toEqual({});
    await gives('chain', 'build', chain('cached'));
    expect(outputsOf(repo)).toEqual(before);
    const rebuild = await reported(repo, ['rebuild'], { cwd: 'chain' });
    expect([rebuild.code, warningsIn(rebuild)], rebuild.told).toEqual([0, 1]);
    expect(outputsOf(repo)).toEqual(before);
  });

  test('a package and a published folder follow an edit', async () => {
    const compiled = () => timeOf('chain/Mid/obj/Debug/net10.0/Mid.dll');
    await gives('chain', 'build -c Debug', chain('ran'));
    const first = compiled();
    expect(warningsIn(await gives('chain', 'pack -c Debug', chain('ran')))).toBe(1);
    await gives('chain', 'publish -c Debug', chain('ran'));
    expect(compiled(), 'what build had compiled is not compiled again').toBe(first);
    repo.write({ ...core('public static int Get() => 4; public const int More = 1;'), 'chain/Core/data.txt': 'six' });
    const packed = 'chain/Core/bin/Debug/Core.1.0.0.nupkg/lib/net10.0/Core.dll';
    const before = outputsOf(repo)[packed];
    await gives('chain', 'pack -c Debug', chain('ran', CURRENT, 'ran'));
    await gives('chain', 'publish -c Debug', chain('ran'));
    const after = outputsOf(repo);
    expect(after[packed]).not.toBe(before);
    expect(after['chain/Top/bin/Debug/Top.1.0.0.nupkg/tools/Core.dll']).toBe(after[packed]);
    for (const name of ['Core.dll', 'data.txt'])
      expect(after[inTop(`publish/${name}`)]).toBe(after[`chain/Core/bin/Debug/net10.0/${name}`]);
  });
});

describe('a command in a target', () => {
  const tool = (attributes: string) => ({
    'exec/Tool/Tool.csproj': library(
      [],
      `<Target Name="Make" BeforeTargets="CoreCompile" ${attributes}>
        <Exec Command="git stripspace &lt; made.txt &gt; $(IntermediateOutputPath)Made.cs" />
        <ItemGroup><Compile Include="$(IntermediateOutputPath)Made.cs" /></ItemGroup>
      </Target>`,
    ),
  });

  test('runs each time while it declares nothing, and why says how to mend that', async () => {
    repo.write({
      'exec/dirs.proj': traversal(['*/*.csproj']),
      ...tool(''),
      'exec/Tool/made.txt': 'public class One { }',
      'exec/User/User.csproj': library(['../Tool/Tool.csproj']),
    });
    await gives('exec', 'build', { Tool: 'ran', User: 'ran' });
    await gives('exec', 'build', { Tool: 'ran', User: CURRENT });
    const { output } = await repo.traverse(['why', 'Tool'], { cwd: 'exec' });
    expect(output).toMatch(/target Make runs Exec at Tool.Tool\.csproj\(\d+\)/);
    expect(output).toMatch(/Inputs=.*Outputs=/s);
  });

  test('is skipped once it declares its files, until one of them changes', async () => {
    repo.write(tool('Inputs="made.txt" Outputs="$(IntermediateOutputPath)Made.cs"'));
    await gives('exec', 'build', { Tool: 'ran', User: CURRENT });
    await gives('exec', 'build', { Tool: CURRENT, User: CURRENT });
    repo.write({ 'exec/Tool/made.txt': 'public class Two { }' });
    utimesSync(repo.path('exec/Tool/made.txt'), 1e9, 1e9);
    await gives('exec', 'build', { Tool: 'ran', User: 'ran' });
  });
});

test('a reference that a target adds is built first, and followed afterwards', async () => {
  const late = `<Target Name="Add" BeforeTargets="AssignProjectConfiguration">
    <ItemGroup><ProjectReference Include="../Late/Late.csproj" /></ItemGroup>
  </Target>`;
  repo.write({
    'late/dirs.proj': traversal(['Asker/Asker.csproj', 'Late/Late.csproj']),
    'late/Asker/Asker.csproj': library([], late),
    'late/Asker/Asker.cs': 'class Asker { public const int Value = Late.Value; }',
    'late/Late/Late.csproj': library(),
    'late/Late/Late.cs': 'public class Late { public const int Value = 1; }',
  });
  await gives('late', 'build -m:1', { Asker: 'ran', Late: 'ran' });
  await gives('late', 'build', { Asker: CURRENT, Late: CURRENT });
  repo.write({ 'late/Late/Late.cs': 'public class Late { public const int Value = 2; }' });
  await gives('late', 'build', { Asker: 'ran', Late: 'ran' });
});

test("a task that the repository builds is never a warm worker's old copy", async () => {
  const task = (word: string) => ({
    'task/Tasks/Say.cs': `public class Say : Microsoft.Build.Utilities.Task {
      public string File { get; set; }
      public override bool Execute() { System.IO.File.WriteAllText(File, "${word}"); return true; }
    }`,
  });
  const assemblies = ['Framework', 'Utilities.Core'].map((name) => `$(MSBuildToolsPath)/Microsoft.Build.${name}.dll`);
  repo.write({
    'task/dirs.proj': traversal(['*/*.csproj']),
    'task/Tasks/Tasks.csproj': library(
      [],
      `<ItemGroup><Reference Include="${assemblies.join(';')}" Private="false" /></ItemGroup>`,
    ),
    ...task('old'),
    'task/User/User.csproj': library(
      [],
      `<ItemGroup><ProjectReference Include="../Tasks/Tasks.csproj" ReferenceOutputAssembly="false" /></ItemGroup>
      <UsingTask TaskName="Say" AssemblyFile="../Tasks/bin/Debug/net10.0/Tasks.dll" />
      <Target Name="Speak" AfterTargets="Build" Inputs="$(MSBuildProjectFile)" Outputs="$(OutDir)said.txt">
        <Say File="$(OutDir)said.txt" />
      </Target>`,
    ),
  });
  await gives('task', 'build', { Tasks: 'ran', User: 'ran' });
  repo.write(task('new'));
  await gives('task', 'build', { Tasks: 'ran', User: 'ran' });
  expect(repo.read('task/User/bin/Debug/net10.0/said.txt')).toBe('new');
  await gives('task', 'build', { Tasks: CURRENT, User: CURRENT });
});

test("global.json's version of an SDK from a package is an input", async () => {
  const packages = `${repo.scratch}/packages`;
  const pin = (version: string) => ({ 'pinned/global.json': JSON.stringify({ 'msbuild-sdks': { Pinned: version } }) });
  for (const version of ['1.0.0', '2.0.0']) {
    const folder = `${packages}/pinned/${version}`;
    const write = `<WriteLinesToFile File="version.txt" Lines="${version}" Overwrite="true" />`;
    repo.write({
      [`${folder}/.nupkg.metadata`]: '{ "version": 2 }',
      [`${folder}/Sdk/Sdk.props`]: '<Project />',
      [`${folder}/Sdk/Sdk.targets`]: `<Project><Target Name="Build">${write}</Target></Project>`,
    });
  }
  repo.write({ 'pinned/Job/Job.proj': '<Project Sdk="Pinned" />', ...pin('1.0.0') });
  const build = (Job: string) => gives('pinned/Job', 'build --no-restore', { Job }, { NUGET_PACKAGES: packages });
  await build('ran');
  await build(CURRENT);
  repo.write(pin('2.0.0'));
  await build('ran');
  expect(repo.read('pinned/Job/version.txt').trim()).toBe('2.0.0');
});

test('what is put beside a referenced assembly is copied with it', async () => {
  const reference = '<ItemGroup><Reference Include="Mid" HintPath="../lib/Mid.dll" /></ItemGroup>';
  const vendor = (name: string) => copyFileSync(repo.path(inTop(name)), repo.path(`vendor/lib/${name}`));
  repo.write({ 'vendor/App/App.csproj': library([], reference), 'vendor/lib/README': '' });
  vendor('Mid.dll');
  await gives('vendor/App', 'build', { App: 'ran' });
  for (const name of ['Mid.pdb', 'Core.dll']) {
    vendor(name);
    await gives('vendor/App', 'build', { App: 'ran' });
    expect(repo.exists(`vendor/App/bin/Debug/net10.0/${name}`)).toBe(true);
  }
  await gives('vendor/App', 'build', { App: CURRENT });
});

test('a project that a target builds from the outputs of its caller is not a build behind', async () => {
  const builds = '<MSBuild Projects="../Bundle/Bundle.proj" Targets="Build" />';
  const copies = (from: string, to: string) =>
    `<ReadLinesFromFile File="${from}"><Output TaskParameter="Lines" ItemName="Line" /></ReadLinesFromFile><WriteLinesToFile File="${to}" Lines="@(Line)" Overwrite="true" />`;
  repo.write({
    'later/Text/Text.proj': `<Project><Target Name="Build">${copies('in.txt', 'out.txt')}${builds}</Target></Project>`,
    'later/Text/in.txt': 'one',
    'later/Bundle/Bundle.proj': `<Project><Target Name="Build">${copies('../Text/out.txt', 'bundle.txt')}</Target></Project>`,
  });
  await gives('later/Text', 'build', { Text: 'ran', Bundle: 'ran' });
  await gives('later/Text', 'build', { Text: CURRENT, Bundle: CURRENT });
  repo.write({ 'later/Text/in.txt': 'two' });
  await gives('later/Text', 'build', { Text: 'ran', Bundle: 'ran' });
  expect(repo.read('later/Bundle/bundle.txt').trim()).toBe('two');
});

test('pack does not compile what the first build of a checkout compiled', async () => {
  repo.write({ 'fresh/Fresh.csproj': library() });
  await gives('fresh', 'build -c Release', { Fresh: 'ran' });
  const compiled = timeOf('fresh/obj/Release/net10.0/Fresh.dll');
  await gives('fresh', 'pack', { Fresh: 'ran' });
  expect(timeOf('fresh/obj/Release/net10.0/Fresh.dll')).toBe(compiled);
});

test('pack compiles again where the project itself heeds that it is being packed', async () => {
  const optimised = `<PropertyGroup Condition="'$(_IsPacking)' == 'true'"><Optimize>true</Optimize></PropertyGroup>`;
  repo.write({ 'heeds/Heeds.csproj': library([], optimised), 'heeds/One.cs': 'public class One { }' });
  const assembly = () => repo.read('heeds/bin/Debug/net10.0/Heeds.dll');
  await gives('heeds', 'build -c Debug', { Heeds: 'ran' });
  const plain = assembly();
  await gives('heeds', 'pack -c Debug', { Heeds: 'ran' });
  expect(assembly()).not.toBe(plain);
});

test('deps.json follows the file version of an assembly that the compiler never sees', async () => {
  const hidden = (version: string) => ({
    'deps/Hidden/Hidden.csproj': library([], `<PropertyGroup><FileVersion>${version}</FileVersion></PropertyGroup>`),
  });
  const privately = '<ItemGroup><ProjectReference Include="../Hidden/Hidden.csproj" PrivateAssets="all" /></ItemGroup>';
  repo.write({
    ...hidden('1.1.0.0'),
    'deps/Hidden/Hidden.cs': 'public class Hidden { }',
    'deps/Front/Front.csproj': library([], privately),
    'deps/Front/Front.cs': 'public class Front { public static object Make() => new Hidden(); }',
    'deps/App/App.csproj': library(['../Front/Front.csproj']),
  });
  const all = { Hidden: 'ran', Front: 'ran', App: 'ran' };
  await gives('deps/App', 'build', all);
  repo.write(hidden('2.2.0.0'));
  await gives('deps/App', 'build', all);
  expect(repo.read('deps/App/bin/Debug/net10.0/App.deps.json')).toContain('"fileVersion": "2.2.0.0"');
});
