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

test.each([
  ['ItemGroup', '<ItemGroup><Asset Include="../assets/**" /></ItemGroup>'],
  ['CreateItem', '<CreateItem Include="../assets/**"><Output TaskParameter="Include" ItemName="Asset" /></CreateItem>'],
])('a file that is new to a glob in the %s of a target is a change', async (name, glob) => {
  repo.write({
    [`${name}/Site/Site.proj`]: `<Project><Target Name="Build">${glob}<Copy SourceFiles="@(Asset)" DestinationFolder="../out" /></Target></Project>`,
    [`${name}/assets/a/one.txt`]: 'one',
  });
  await statuses(`${name}/Site`);
  expect(await statuses(`${name}/Site`)).toEqual({ Site: 'up-to-date' });
  repo.write({ [`${name}/assets/b/two.txt`]: 'two' });
  await statuses(`${name}/Site`);
  expect(repo.read(`${name}/out/two.txt`)).toBe('two');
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
