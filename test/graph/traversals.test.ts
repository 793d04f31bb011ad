import { expect, test } from 'vitest';
import { listProjects } from '../../src/graph/listing.js';
import type { Graph, TraversalNode, TraversalTarget } from '../../src/graph/model.js';
import { Evaluator } from '../../src/msbuild/evaluator.js';
import type { Oracle } from '../../src/msbuild/model.js';
import { dirs, label, load, NO_MSBUILD, project, properties, reference, SCRIPT, skipRule } from './loading.js';

const LEAVES = { 'A.proj': SCRIPT, 'B.proj': SCRIPT, 'C.proj': SCRIPT };
const ASK = properties({ TraversalSkipUnsupportedProjects: 'true' });

const stepOf = (graph: Graph, target: TraversalTarget) => (graph.entry as TraversalNode).steps.get(target)!;
const batchesOf = (graph: Graph, target: TraversalTarget) =>
  stepOf(graph, target).batches.map(({ edges, parallel }) =>
    edges.map(({ to }) => label(to)).join(parallel ? ' | ' : ' > '),
  );

test('batches come in order of first appearance, and parallel neighbours are joined', async () => {
  const { graph } = await load({
    ...LEAVES,
    'dirs.proj': dirs(
      reference('C.proj', 'BuildInParallel="false"'),
      reference('A.proj;./A.proj'),
      reference('B.proj', 'BuildInParallel="False"'),
      reference('B.proj', 'SetPlatform="Platform=x64"'),
      reference('A.proj', 'Build="no" AdditionalProperties="X=1"'),
    ),
  });
  expect(batchesOf(graph, 'Build')).toEqual(['C > B', 'A | B[Platform=x64]']);
});

test.each([
  ['Test', {}, ['Build'], ['A[Configuration=Release G=1] > B[G=1]'], 'continue'],
  [
    'VSTest',
    { VSTestNoBuild: 'true' },
    [],
    ['A[Configuration=Release G=1 VSTestNoBuild=true] > B[G=1 VSTestNoBuild=true]'],
    'continue',
  ],
  ['Pack', {}, [], ['A[G=1]'], 'excuse'],
  ['Publish', {}, ['Build'], ['A[G=1 Slot=s] | B[G=1 Slot=s]'], 'excuse'],
  ['Rebuild', {}, ['Clean', 'Build'], [], 'excuse'],
] as const)('the %s step', async (target, globals, first, batches, onError) => {
  const settings = properties({
    TraversalGlobalProperties: 'G=1',
    TraversalPublishGlobalProperties: 'Slot=s',
    TestInParallel: 'false',
    ContinueOnError: 'true',
    TestContinueOnError: 'ErrorAndContinue',
  });
  const listed = [reference('A.proj', 'SetConfiguration="Configuration=Release"'), reference('B.proj', 'Pack="false"')];
  const { graph } = await load({ ...LEAVES, 'dirs.proj': dirs(settings, ...listed) }, { target, globals });
  expect(stepOf(graph, target)).toMatchObject({ first, onError, hooked: false });
  expect(batchesOf(graph, target).join(' > ')).toEqual(batches.join());
});

test.each([
  ['', 'Build', false],
  ['<Target Name="X" AfterTargets="CoreCompile;Pack" />', 'Build', false],
  ['<Target Name="Build" />', 'Build', false],
  [`<Target Name="X" AfterTargets="Build" Condition="'$(IsTraversal)' != 'true'" />`, 'Build', false],
  ['<Target Name="X" AfterTargets="Build" />', 'Test', false],
  ['<Target Name="X" AfterTargets="build" />', 'Build', true],
  ['<Target Name="X" BeforeTargets="PrepareForBuild" />', 'Build', true],
  ['<Target Name="X" BeforeTargets="ResolveReferences" />', 'Pack', true],
  ['<Target Name="X" AfterTargets="CoreClean" />', 'Clean', true],
  ['<Target Name="X" AfterTargets="Build" Condition="false" /><Target Name="Y" AfterTargets="X" />', 'Build', true],
  ['<ItemGroup><PackageReference Include="Some.Tool" Version="1.0.0" /></ItemGroup>', 'Build', true],
  [properties({ PostBuildEvent: 'echo' }), 'Build', true],
] as const)('%s hooks %s: %s', async (body, target, hooked) => {
  const { graph } = await load({ ...LEAVES, 'dirs.proj': dirs(reference('A.proj'), body) }, { target });
  expect(stepOf(graph, target).hooked).toBe(hooked);
});

test.each([
  '<Project><Target Name="AfterBuild" /></Project>',
  '<Project InitialTargets="X"><Target Name="X" /></Project>',
  `<Project>${properties({ BuildDependsOn: 'X;$(BuildDependsOn)' })}<Target Name="X" /></Project>`,
])('%s in Directory.Build.targets hooks the build', async (targets) => {
  const { graph } = await load({
    ...LEAVES,
    'dirs.proj': dirs(reference('A.proj')),
    'Directory.Build.targets': targets,
  });
  expect(stepOf(graph, 'Build').hooked).toBe(true);
});

test.each([
  ['<Target Name="X" BeforeTargets="DispatchToInnerBuilds" />', true],
  ['<Target Name="X" BeforeTargets="Build" AfterTargets="DispatchToInnerBuilds" />', false],
])('%s prepares the inner builds: %s', async (body, preparesInner) => {
  const { graph } = await load({ 'A.csproj': project('net8.0;net9.0', body) }, { entry: 'A.csproj' });
  expect(graph.entry).toMatchObject({ preparesInner });
});

test('a skip drops a project from the list only, and a wrong path draws a warning', async () => {
  const { graph, show } = await load({
    'dirs.proj': dirs(ASK, reference('*/*.csproj')),
    'a/App.csproj': project('net8.0', reference('../l/Lib.csproj'), skipRule('false')),
    'l/Lib.csproj': project('net8.0', skipRule('true')),
    'w/Web.csproj': project('net8.0', skipRule('true', 'Typo.csproj')),
  });
  expect(graph.nodes.map(label)).toEqual(['Lib', 'App', 'dirs']);
  expect(graph.skipped.map(({ path, reason }) => `${show(path)}: ${reason}`)).toEqual([
    'l/Lib.csproj: Off; sorry.',
    'w/Web.csproj: Off; sorry.',
  ]);
  expect(graph.warnings).toMatchObject([{ code: 'TRV2003', message: expect.stringContaining('Typo.csproj') }]);
});

test('rules that run tasks are put to MSBuild all at once', async () => {
  const rule = '<Project><Target Name="ShouldSkipProject"><Exec Command="probe" /></Target></Project>';
  const open: (() => void)[] = [];
  const oracle: Oracle = {
    ...NO_MSBUILD,
    runTarget: (path) =>
      new Promise((answer) => {
        open.push(() => answer(path.endsWith('B.proj') ? [{ include: path, metadata: { Message: 'No.' } }] : []));
        if (open.length === 2) for (const release of open) release();
      }),
  };
  const { graph } = await load(
    { 'dirs.proj': dirs(ASK, reference('A.proj;B.proj')), 'A.proj': rule, 'B.proj': rule },
    { oracle },
  );
  expect(graph.nodes.map((node) => [label(node), node.asked !== undefined])).toEqual([
    ['A', true],
    ['dirs', false],
  ]);
});

test('a reference that depends on an unknown value comes from MSBuild', async () => {
  const asked: string[] = [];
  const oracle: Oracle = {
    ...NO_MSBUILD,
    evaluate: async (path, globals) => {
      asked.push(path);
      const overlay = new Map([[path, project('net8.0', reference('../l/Lib.csproj'))]]);
      return new Evaluator({ env: {}, cwd: '/', overlay }).evaluate(path, globals);
    },
  };
  const files = {
    'dirs.proj': dirs(reference('a/App.csproj')),
    'a/App.csproj': '<Project Sdk="From.NuGet/1.0.0" />',
    'l/Lib.csproj': project('net8.0'),
  };
  const { graph, repo } = await load(files, { oracle });
  expect(graph.nodes.map(label)).toEqual(['Lib', 'App', 'dirs']);
  expect(asked).toEqual([repo.path('a/App.csproj')]);
  expect(graph.nodes[1].asked).toContain('From.NuGet');
});

const command = (attributes: string) => `<ItemGroup><TraverseCommand ${attributes} /></ItemGroup>`;
const WITH_COMMANDS = {
  'api/Api.csproj': project('net8.0'),
  'host/Host.csproj': project('net8.0;net9.0'),
  'web/package.json': '{}',
  'docs/site/index.md': '',
  'docs/dirs.proj': dirs(command('Include="site" Build="make" After="../web"')),
};

test('commands are ordered among projects and each other, across traversal files', async () => {
  const web = 'Include="web" Build="npm run build" Test="npm test" After="api/Api.csproj" Before="host/Host.csproj"';
  const files = { ...WITH_COMMANDS, 'dirs.proj': dirs(reference('host/Host.csproj;docs/dirs.proj'), command(web)) };
  const { graph, show } = await load(files, { target: 'Test' });
  expect(listProjects(graph).map(({ path, references }) => [show(path), ...references.map(show)])).toEqual([
    ['api/Api.csproj'],
    ['web', 'api/Api.csproj'],
    ['host/Host.csproj', 'web'],
    ['docs/site', 'web'],
  ]);
  expect(batchesOf(graph, 'Test')).toEqual(['Host | dirs | web']);
});

test('a command that two files declare runs once, in the order and with the files that both give', async () => {
  const { graph, show } = await load({
    ...WITH_COMMANDS,
    'dirs.proj': dirs(
      reference('host/Host.csproj'),
      command('Include="web" Build="x" Inputs="a"'),
      reference('docs/dirs.proj'),
    ),
    'docs/dirs.proj': dirs(
      command('Include="../web" Build="x" Inputs="b" After="../api/Api.csproj" Before="../host/Host.csproj"'),
    ),
  });
  expect(listProjects(graph).map(({ path, references }) => [show(path), ...references.map(show)])).toEqual([
    ['api/Api.csproj'],
    ['web', 'api/Api.csproj'],
    ['host/Host.csproj', 'web'],
  ]);
  expect(graph.nodes.filter(({ kind }) => kind === 'command')).toMatchObject([{ inputs: ['a', 'b'] }]);
});

test.each(['api', 'docs/dirs.proj'])('a command before %s orders nothing, and draws a warning', async (before) => {
  const web = command(`Include="web" Build="x" Before="${before}"`);
  const { graph } = await load({ ...WITH_COMMANDS, 'dirs.proj': dirs(reference('docs/dirs.proj'), web) });
  expect(graph.warnings).toMatchObject([{ code: 'TRV2021', message: expect.stringContaining(before) }]);
});

test.each([
  ['Include="nowhere" Build="x"', /folder nowhere/],
  ['Include="web" Build="x" Before="Gone.csproj"', /Before path Gone.csproj/],
  ['Include="web" Build="x" After="api/Api.csproj" Before="api/Api.csproj"', /cycle/],
])('a command with %s is refused', async (attributes, message) => {
  await expect(load({ ...WITH_COMMANDS, 'dirs.proj': dirs(command(attributes)) })).rejects.toThrow(message);
});
