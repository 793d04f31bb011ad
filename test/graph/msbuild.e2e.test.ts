import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { unescape } from '../../src/msbuild/escaping.js';
import { SLN, SLNX } from '../msbuild/solutions/samples.js';
import { repository } from '../support/repository.js';
import { loadRepository, project, properties, reference } from './loading.js';

const WATCHED = [
  'TargetFramework',
  'RuntimeIdentifier',
  'Configuration',
  'Platform',
  'X',
  'SolutionDir',
  'CurrentSolutionConfigurationContents',
];

/** Each build notes the global properties that it got, and builds its references without compiling anything. */
const RECORDER = {
  'Directory.Build.props': `<Project>${properties({
    Given: WATCHED.map((name) => `$(${name})`).join('|'),
    NuGetAudit: 'false',
    UseAppHost: 'false',
    DisableImplicitFrameworkReferences: 'true',
  })}</Project>`,
  'Directory.Build.targets': `<Project>${properties({ BuildDependsOn: 'ResolveProjectReferences' })}
    <Target Name="Record" AfterTargets="Build">
      <WriteLinesToFile File="$(MSBuildThisFileDirectory)../seen/$([System.Guid]::NewGuid())" Lines="$([MSBuild]::Escape('$(MSBuildProjectFile)|$(Given)'))" />
    </Target></Project>`,
};

const FILES = {
  ...RECORDER,
  'All.sln': SLN,
  'All.slnx': SLNX.replace('</Solution>', '<Project Path="R&amp;D (é)/Lab.csproj" /></Solution>'),
  'App/App.csproj': project(
    'net10.0',
    reference('../Mid/Mid.csproj;../Off/Off.csproj'),
    reference('../Tool/Tool.csproj', 'ReferenceOutputAssembly="false" AdditionalProperties="X=a;b"'),
  ),
  'Mid/Mid.csproj': project(
    'net8.0',
    reference('../Gen/Gen.csproj'),
    reference('../Own/Own.csproj', 'PrivateAssets="all"'),
  ),
  'Gen/Gen.csproj': project('net8.0;net10.0;net10.0-windows'),
  'Own/Own.csproj': project('net8.0;net10.0'),
  'Off/Off.csproj': project('net10.0'),
  'Tool/Tool.csproj': project('net10.0', properties({ OutputType: 'Exe' })),
  'R&D (é)/Lab.csproj': project(
    'net9.0;net10.0',
    reference('../Gen/Gen.csproj', 'SetTargetFramework="TargetFramework=net8.0"'),
  ),
};

test.each([
  ['All.slnx', {}],
  ['All.sln', {}],
  ['App/App.csproj', { RuntimeIdentifier: 'linux-x64' }],
])('the nodes of %s are the builds that MSBuild runs, with the same global properties', async (entry, globals) => {
  const repo = repository(FILES);
  const switches = Object.entries(globals).map(([name, value]) => `-p:${name}=${value}`);
  const built = await repo.dotnet(['msbuild', entry, '-restore', '-nodeReuse:false', '-v:q', ...switches]);
  expect(built.code, built.output).toBe(0);
  const seen = readdirSync(repo.path('../seen')).map((name) => repo.read(`../seen/${name}`).trimEnd());

  const { graph } = await loadRepository(repo, { entry, globals });
  const predicted = graph.nodes
    .filter(({ kind }) => kind === 'project')
    .map((node) => [basename(node.path), ...WATCHED.map((name) => unescape(node.globals[name] ?? ''))].join('|'));
  expect(predicted.sort()).toEqual(seen.sort());
});
