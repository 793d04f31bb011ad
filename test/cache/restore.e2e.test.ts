import { readFileSync, statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ownDaemon } from '../support/daemon.js';
import { reported } from '../support/outputs.js';
import { library, traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

test('a nearer nuget.config reaches the restore, and so does a traversal that a project references', async () => {
  const repo = repository({
    'Directory.Build.props': '<Project><PropertyGroup><NuGetAudit>false</NuGetAudit></PropertyGroup></Project>',
    'app/App.csproj': library(['../tools/dirs.proj']),
    'tools/dirs.proj': traversal([]),
    'feed/.keep': '',
  });
  ownDaemon(repo);
  const sources = () => Object.keys(repo.json('app/obj/project.assets.json').project.restore.sources);
  const first = await reported(repo, ['restore', 'app']);
  expect(first.code, first.told).toBe(0);
  expect(repo.exists('tools/obj/project.assets.json')).toBe(true);
  expect(sources()).not.toContain(repo.path('feed'));

  repo.write({
    'nuget.config':
      '<configuration><packageSources><clear /><add key="own" value="feed" /></packageSources></configuration>',
  });
  expect((await repo.traverse(['restore', 'app'])).code).toBe(0);
  expect(sources()).toContain(repo.path('feed'));

  repo.write({ 'nuget.config': '<configuration>' });
  const { output } = await repo.traverse(['restore', 'app']);
  expect(output.match(/is not valid XML/g), output).toHaveLength(1);
});

test('what a killed build leaves half written is put right, with no record to tell of it', async () => {
  const repo = repository({
    'dirs.proj': traversal(['app/App.csproj']),
    'app/App.csproj': library(['../lib/Lib.csproj']),
    'lib/Lib.csproj': library(),
  });
  ownDaemon(repo);
  expect((await repo.traverse(['build'])).code).toBe(0);
  const torn = ['project.assets.json', 'Debug/net10.0/Lib.assets.cache', 'Debug/net10.0/ref/Lib.dll'].map((name) =>
    repo.path(`lib/obj/${name}`),
  );
  const whole = readFileSync(torn[2]!);
  for (const path of torn) truncateSync(path, statSync(path).size >> 1);
  repo.delete('.traverse', repo.cache);

  const { code, output } = await repo.traverse(['build']);
  expect(code, output).toBe(0);
  expect(readFileSync(torn[2]!).equals(whole)).toBe(true);
});

test("the restore's own switches come from the entry, as they do under dotnet", async () => {
  const properties = (text: string) => ({
    'Directory.Build.props': `<Project><PropertyGroup><NuGetAudit>false</NuGetAudit>${text}</PropertyGroup></Project>`,
  });
  const repo = repository({
    'nuget.config': `<configuration><packageSources><clear />
      <add key="own" value="feed" /><add key="gone" value="gone" />
    </packageSources></configuration>`,
    ...properties(''),
    'feed/.keep': '',
    'dirs.proj': traversal(['app/App.csproj']),
    'app/App.csproj': library([], '<ItemGroup><PackageReference Include="Absent" Version="1.0.0" /></ItemGroup>'),
  });
  ownDaemon(repo);
  expect((await repo.traverse(['restore'])).output).toContain('error NU1301');
  repo.write(properties('<RestoreIgnoreFailedSources>true</RestoreIgnoreFailedSources>'));
  expect((await repo.traverse(['restore'])).output).toMatch(
    /warning NU1801[^]*error NU1101|error NU1101[^]*warning NU1801/,
  );

  repo.write({ 'app/App.csproj': library() });
  const restore = async (...flags: string[]) => (await reported(repo, ['restore', ...flags])).restore;
  const unforced = ['-p:RestoreUseStaticGraphEvaluation=true', '-p:RestoreForce=false'];
  expect([await restore(...unforced), await restore(...unforced)]).toEqual(['ran', 'up-to-date']);
  expect(repo.read('app/obj/project.assets.json')).not.toContain('Absent');
  const forced = [...unforced, '-p:restoreForceEvaluate=true'];
  expect([await restore(...forced), await restore(...forced)]).toEqual(['ran', 'ran']);
});
