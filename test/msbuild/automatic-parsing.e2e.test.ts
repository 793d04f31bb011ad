import { expect, test } from 'vitest';
import { repository } from '../support/repository.js';

const PARTS =
  '$(TargetFrameworkIdentifier)|$(TargetFrameworkVersion)|$(TargetPlatformIdentifier)|$(TargetPlatformVersion)';

test('a real build sees the parts of the framework where the evaluator does', async () => {
  const repo = repository({
    'Directory.Build.props': `<Project>
      <PropertyGroup>
        <MSBuildAutomaticallyParseTargetFramework>true</MSBuildAutomaticallyParseTargetFramework>
        <InProps>${PARTS}</InProps>
      </PropertyGroup>
      <Target Name="Show" AfterTargets="Build" Condition="'$(TargetFramework)' != '' and '$(IsTraversal)' == ''">
        <WriteLinesToFile File="bin/$(TargetFramework).txt" Lines="$(InProps) $(InBody)" Overwrite="true" />
      </Target>
    </Project>`,
    'dirs.proj':
      '<Project Sdk="Microsoft.Build.Traversal"><ItemGroup><ProjectReference Include="*/*.csproj" /></ItemGroup></Project>',
    "It's one/One.csproj": `<Project Sdk="Microsoft.NET.Sdk">
      <PropertyGroup><TargetFramework>net10.0</TargetFramework><InBody>${PARTS}</InBody></PropertyGroup>
    </Project>`,
    'Two/Two.csproj': `<Project Sdk="Microsoft.NET.Sdk">
      <PropertyGroup><TargetFrameworks>net10.0;net10.0-windows7.0</TargetFrameworks><InBody>${PARTS}</InBody></PropertyGroup>
    </Project>`,
  });
  const evaluated = await repo.traverse(['eval', "It's one", '-getProperty:InProps,InBody']);
  expect(JSON.parse(evaluated.stdout).Properties).toEqual({ InProps: '|||', InBody: '.NETCoreApp|v10.0||' });

  const build = await repo.traverse(['build']);
  expect(build.code, build.output).toBe(0);
  expect(repo.read("It's one/bin/net10.0.txt").trim()).toBe('||| .NETCoreApp|v10.0||');
  expect(repo.read('Two/bin/net10.0.txt').trim()).toBe('.NETCoreApp|v10.0|| .NETCoreApp|v10.0||');
  expect(repo.read('Two/bin/net10.0-windows7.0.txt').trim()).toBe(
    '.NETCoreApp|v10.0|Windows|7.0 .NETCoreApp|v10.0|Windows|7.0',
  );

  await repo.traverse(['build', '--report', '../report.json']);
  const statuses = repo.json('../report.json').tasks.map((task: { status: string }) => task.status);
  expect(new Set(statuses)).toEqual(new Set(['up-to-date']));
});
