import { expect, test } from 'vitest';
import type { Graph, TraversalNode } from '../../src/graph/model.js';
import { SLN, SLNF, SLNX } from '../msbuild/solutions/samples.js';
import { label, load, project, properties, reference, skipRule } from './loading.js';

const FILES = {
  'All.sln': SLN,
  'All.slnx': SLNX,
  'Some.slnf': SLNF,
  'App/App.csproj': project('net10.0', reference('../Off/Off.csproj;../Out/Out.csproj')),
  'Gen/Gen.csproj': project('net10.0'),
  'Off/Off.csproj': project('net10.0'),
  'Out/Out.csproj': project('net10.0'),
};
const GEN = 'Gen[Configuration=Release Platform=AnyCPU]';
const buildStep = (graph: Graph) => (graph.entry as TraversalNode).steps.get('Build')!;

test.each(['All.sln', 'All.slnx'])('%s maps, unticks and orders its projects', async (entry) => {
  const { graph } = await load(FILES, { entry });
  expect(graph.nodes.map(label)).toEqual(['Out', GEN, 'App[Configuration=Debug Platform=AnyCPU]', 'All']);
  expect(buildStep(graph).hooked).toBe(false);
});

test('a filter builds its own projects as part of the solution', async () => {
  const { graph } = await load(FILES, { entry: 'Some.slnf' });
  expect(graph.nodes.map(label)).toEqual([GEN, 'Some']);
  expect(graph.nodes[0].globals).toMatchObject({ SolutionName: 'All', SolutionExt: '.sln' });
});

test('a configuration that the solution lacks, and a runtime, are refused', async () => {
  const entry = 'All.sln';
  await expect(load(FILES, { entry, globals: { Configuration: 'Fast' } })).rejects.toThrow(
    /Fast\|Any CPU.*Debug\|Any CPU/,
  );
  await expect(load(FILES, { entry, globals: { RuntimeIdentifier: 'win-x64' } })).rejects.toThrow(/NETSDK1134/);
});

test('Directory.Solution files bring skip rules', async () => {
  const sdk = (part: string) => `<Import Project="Sdk.${part}" Sdk="Microsoft.Build.Traversal" />`;
  const files = {
    ...FILES,
    'Gen/Gen.csproj': project('net10.0', skipRule(`'$(SolutionName)' == 'All'`)),
    'Directory.Solution.props': `<Project>${properties({ TraversalSkipUnsupportedProjects: 'true' })}${sdk('props')}</Project>`,
    'Directory.Solution.targets': `<Project>${sdk('targets')}</Project>`,
  };
  const { graph } = await load(files, { entry: 'Some.slnf' });
  expect(graph.skipped).toHaveLength(1);
  expect(buildStep(graph)).toMatchObject({ batches: [], hooked: false });
});

test.each(['Directory.Solution.targets', 'after.All.sln.targets'])(
  'a target in %s hooks the solution',
  async (file) => {
    const { graph } = await load(
      { ...FILES, [file]: '<Project><Target Name="X" AfterTargets="Build" /></Project>' },
      { entry: 'All.slnx' },
    );
    expect(buildStep(graph).hooked).toBe(true);
  },
);
