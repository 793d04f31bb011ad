import { expect, test } from 'vitest';
import { listProjects } from '../../src/graph/listing.js';
import type { ProjectNode } from '../../src/graph/model.js';
import { nodeId } from '../../src/graph/node-id.js';
import { dirs, label, load, project, properties, reference, SCRIPT } from './loading.js';

const MULTI = project('netstandard2.0;net8.0;net10.0-windows');
const PROGRAM = project('net8.0', properties({ OutputType: 'Exe' }));
const RUNTIME = { RuntimeIdentifier: 'linux-x64', SelfContained: 'true' };

test.each([
  ['the nearest framework', MULTI, '', {}, ['Lib[TargetFramework=net8.0]']],
  ['no framework for a single one', project('net8.0'), '', { TargetFramework: 'net10.0' }, ['Lib']],
  [
    'a fixed framework',
    MULTI,
    'SetTargetFramework="TargetFramework=netstandard2.0"',
    {},
    ['Lib[TargetFramework=netstandard2.0]'],
  ],
  ['all frameworks unasked', MULTI, 'SkipGetTargetFrameworkProperties="true"', {}, ['Lib']],
  ['all frameworks where none fits', project('net11.0;net12.0'), '', {}, ['Lib']],
  ['no runtime for a library', project('net8.0'), '', RUNTIME, ['Lib']],
  ['the runtime for a program', PROGRAM, '', RUNTIME, ['Lib[RuntimeIdentifier=linux-x64 SelfContained=true]']],
  [
    'added properties last',
    PROGRAM,
    'SetPlatform="Platform=x64" AdditionalProperties="platform=arm;L=a;b"',
    {},
    ['Lib[L=a;b platform=arm]'],
  ],
  ['Properties instead of the framework', MULTI, 'Properties="A=1"', {}, ['Lib[A=1]']],
  [
    'removals',
    PROGRAM,
    'GlobalPropertiesToRemove="a" UndefineProperties="B"',
    { A: '1', B: '2', C: '3' },
    ['Lib[C=3]'],
  ],
  ['an order-only reference', PROGRAM, 'ReferenceOutputAssembly="false"', {}, ['Lib']],
  ['nothing for BuildReference=false', PROGRAM, 'BuildReference="false"', {}, []],
  ['nothing for BuildProjectReferences=false', PROGRAM, '', { BuildProjectReferences: 'false' }, []],
  ['nothing for a script that is asked for frameworks', SCRIPT, '', {}, []],
  ['a script that is not', SCRIPT, 'SkipGetTargetFrameworkProperties="true"', {}, ['Lib']],
])('a reference passes %s', async (_, lib, metadata, globals, expected) => {
  const files = { 'App.csproj': project('net10.0', reference('l\\Lib.csproj', metadata)), 'l/Lib.csproj': lib };
  const { graph } = await load(files, { entry: 'App.csproj', globals });
  expect((graph.entry as ProjectNode).references.map(({ to }) => label(to))).toEqual(expected);
});

const MIXED = {
  'dirs.proj': dirs(reference('*/*.csproj')),
  'App/App.csproj': project(
    'net8.0;net48',
    reference('../Core/Core.csproj'),
    reference('../Old/Old.csproj', `Condition="'$(TargetFramework)' == 'net48'"`),
  ),
  'Core/Core.csproj': project('netstandard2.0'),
  'Old/Old.csproj': project('net472'),
};

test('the listing has each project once, dependencies first, with the union of its references', async () => {
  const { graph, show } = await load(MIXED);
  expect(listProjects(graph).map((p) => [show(p.path), p.references.map(show), p.frameworks])).toEqual([
    ['Core/Core.csproj', [], ['netstandard2.0']],
    ['Old/Old.csproj', [], ['net472']],
    ['App/App.csproj', ['Core/Core.csproj', 'Old/Old.csproj'], ['net8.0', 'net48']],
  ]);
});

test('-f keeps the projects that have the framework, and what they need', async () => {
  const { graph } = await load(MIXED, { framework: 'NET8.0' });
  expect(graph.nodes.map(label)).toEqual(['Core', 'App[TargetFramework=net8.0]', 'dirs']);
  await expect(load(MIXED, { framework: 'net9.0' })).rejects.toThrow(
    /net9\.0.*net472, net48, net8\.0, netstandard2\.0/,
  );
});

test('a project may reference a traversal, and a script has no references', async () => {
  const { graph, show } = await load(
    {
      'App.csproj': project('net10.0', reference('t/dirs.proj', 'ReferenceOutputAssembly="false"')),
      't/dirs.proj': dirs(reference('Gen.proj')),
      't/Gen.proj': `<Project>${reference('Absent.proj')}<Target Name="Build" /></Project>`,
    },
    { entry: 'App.csproj' },
  );
  expect(listProjects(graph).map((p) => [show(p.path), p.references.map(show)])).toEqual([
    ['t/Gen.proj', []],
    ['App.csproj', ['t/Gen.proj']],
  ]);
});

test('a cycle names every edge with its line', async () => {
  const loading = load({
    'dirs.proj': dirs(reference('a/A.csproj')),
    'a/A.csproj': project('net8.0;net9.0', reference('../b/B.csproj')),
    'b/B.csproj': project('net8.0', '\n', reference('../a/A.csproj')),
  });
  await expect(loading).rejects.toThrow(
    /cycle.*\n {2}a\/A.csproj\(3,12\): a\/A.csproj -> b\/B.csproj\n {2}b\/B.csproj\(4,12\): b\/B.csproj -> a\/A.csproj$/,
  );
});

test('a cycle that makes a new variant each time round ends', async () => {
  const files = { 'A.csproj': project('net8.0', reference('A.csproj', 'AdditionalProperties="N=$(N)x"')) };
  await expect(load(files, { entry: 'A.csproj' })).rejects.toThrow(/more than 1000 sets/);
});

test('a missing project is named at its reference', async () => {
  await expect(load({ 'dirs.proj': dirs(reference('gone/Gone.csproj')) })).rejects.toMatchObject({
    diagnostic: { code: 'TRV2001', line: 2, message: expect.stringContaining('gone/Gone.csproj') },
  });
});

test('a chain 2,000 deep loads and lists', async () => {
  const chain = Array.from({ length: 2000 }, (_, i) => [
    `P${i}.csproj`,
    project('net8.0', i ? reference(`P${i - 1}.csproj`) : ''),
  ]);
  const { graph, show } = await load(Object.fromEntries(chain), { entry: 'P1999.csproj' });
  expect(listProjects(graph).map(({ path }) => show(path))).toEqual(chain.map(([name]) => name));
});

test('overlapping calls get the one node of an id, with its closure', async () => {
  const { loader, repo } = await load(MIXED);
  const path = repo.path('App/App.csproj');
  const [one, other] = await Promise.all([
    loader.node(path, { TargetFramework: 'net48', X: 'a%3Bb' }, 'Build'),
    loader.node(path, { x: 'a%3bb', targetframework: 'net48' }, undefined),
  ]);
  expect(other).toBe(one);
  expect((one as ProjectNode).references.map(({ to }) => label(to))).toEqual(['Core[X=a%3Bb]', 'Old[X=a%3Bb]']);
});

test('an id is short, shows no value, and tells values apart', () => {
  const id = nodeId('/a.csproj', { Token: 'secret', Long: 'x'.repeat(100_000) });
  expect(id).toMatch(/a\.csproj#[0-9a-f]{16}$/);
  expect(nodeId('/a.csproj', { Token: 'secret', Long: `${'x'.repeat(99_999)}y` })).not.toBe(id);
});
