import { describe, expect, test } from 'vitest';
import { Evaluator } from '../../src/msbuild/evaluator.js';
import { answer } from '../../src/msbuild/query.js';
import { UnknownValue } from '../../src/msbuild/unknown.js';
import { repository } from '../support/repository.js';
import { evaluate, includes, items, library, properties, script } from './evaluate.js';

const traversal = (body: string) => `<Project Sdk="Microsoft.Build.Traversal">${body}</Project>`;

describe('a traversal', () => {
  test('takes in ProjectFile items, passes on its global properties and drops itself', () => {
    const { project, repo } = evaluate({
      'dirs.proj': traversal(`${properties('<TraversalGlobalProperties>B=2</TraversalGlobalProperties>')}
        ${items('<ProjectFile Include="*.*proj" AdditionalProperties="A=1" />')}`),
      'a.csproj': '',
    });
    const [reference, ...others] = project.items('ProjectReference');
    expect([reference!.include, reference!.metadata('AdditionalProperties'), others]).toEqual([
      'a.csproj',
      'A=1;B=2',
      [],
    ]);
    expect(reference!.position).toMatchObject({ file: repo.path('dirs.proj'), line: 2 });
    expect(includes(project, 'ProjectFile')).toEqual([]);
  });

  test('runs its four custom imports in order, and overrides the targets that come before its own', () => {
    const hooks = ['BeforeTraversalProps', 'AfterTraversalProps', 'BeforeTraversalTargets', 'AfterTraversalTargets'];
    const mark = (name: string, more = '') => script(properties(`<Trail>$(Trail) ${name}</Trail>`) + more);
    const repo = repository({
      'dirs.proj': traversal('<Target Name="Build" /><Target Name="Mine" />'),
      'Directory.Build.props': mark('props'),
      'Directory.Build.targets': mark('targets', '<Target Name="Test" /><Target Name="AfterBuild" />'),
      ...Object.fromEntries(hooks.map((hook) => [hook, mark(hook, `<Target Name="Pack" Label="${hook}" />`)])),
    });
    const globals = Object.fromEntries(hooks.map((hook) => [`Custom${hook}`, repo.path(hook)]));
    const project = new Evaluator({ env: {}, cwd: repo.root }).evaluate(repo.path('dirs.proj'), globals);
    expect(project.property('Trail').trim().split(' ')).toEqual([
      hooks[0],
      'props',
      hooks[1],
      hooks[2],
      'targets',
      hooks[3],
    ]);
    expect([...project.targets.keys()]).toEqual(['mine', 'afterbuild', 'pack']);
    expect(project.sdks).toEqual(['Microsoft.Build.Traversal', 'Microsoft.NET.Sdk']);
  });

  test('under a solution leaves the .NET SDK out', () => {
    const repo = repository({
      'Directory.Solution.props': script(
        `<Import Project="Sdk.props" Sdk="Microsoft.Build.Traversal" />${properties('<Early>[$(SolutionName)]</Early>')}`,
      ),
      'Directory.Solution.targets': script(
        `<Import Project="Sdk.targets" Sdk="Microsoft.Build.Traversal" />${properties('<Late>[$(SolutionName)]</Late>')}`,
      ),
    });
    const solution = new Evaluator({ env: {}, cwd: repo.root }).evaluateSolution(
      repo.path('All.sln'),
      {},
      { SolutionName: 'All' },
    );
    const values = ['Early', 'Late', 'UsingMicrosoftTraversalSdk', 'UsingMicrosoftNETSdk'].map((name) =>
      solution.property(name),
    );
    expect(values).toEqual(['[]', '[All]', 'true', '']);
  });
});

describe('running a target', () => {
  const rule = (body: string, attributes = '') =>
    `<Target Name="ShouldSkipProject" Returns="@(Skip)" ${attributes}>${body}</Target>`;
  const skip = items('<Skip Include="$(MSBuildProjectName)" Message="$(Why)%3B" />');
  const run = (body: string) => evaluate({ 'a.csproj': library(body) }).project.runTarget('shouldskipproject');

  test('follows dependencies and hooks, and leaves the evaluation as it was', () => {
    const set = (name: string, attributes = '') =>
      `<Target Name="${name}" ${attributes}>${properties(`<Why>$(Why)${name}</Why>`)}</Target>`;
    const body =
      set('C', 'AfterTargets="ShouldSkipProject"') + set('B', 'BeforeTargets="ShouldSkipProject"') + set('A');
    const { project } = evaluate({ 'a.csproj': library(body + rule(skip + skip, 'DependsOnTargets="A;A"')) });
    expect(project.runTarget('ShouldSkipProject')).toEqual([{ include: 'a', metadata: { Message: 'AB%3b' } }]);
    expect([project.property('Why'), project.items('Skip')]).toEqual(['', []]);
  });

  test('gives nothing for a target that is absent or switched off', () => {
    expect([run(''), run(rule(skip, 'Condition="false"'))]).toEqual([[], []]);
  });

  test.each([
    ['a task', rule('<Exec Command="true" />')],
    ['batching', rule(items('<Skip Include="%(Compile.Filename)" />'))],
    ['a removal', rule(items('<Skip Remove="a" />'))],
    ['a target of the SDK', rule(skip, 'DependsOnTargets="Build"')],
    ['a cycle', rule(skip, 'DependsOnTargets="ShouldSkipProject"')],
    ['an error', rule(properties('<A Condition="1 =">x</A>'))],
  ])('leaves %s to MSBuild', (_, body) => {
    expect(() => run(body)).toThrow(UnknownValue);
  });
});

test('tells which item types would hold a file that does not exist', () => {
  const body = items('<Compile Remove="old/**" /><Compile Include="../shared/**/*.cs" Exclude="../shared/no.cs" />');
  const { project, repo } = evaluate({ 'app/a.csproj': library(body) });
  const holders = (path: string) => [...project.typesThatMayHold(repo.path(path))];
  expect(['app/new.cs', 'shared/x/new.cs', 'app/LICENSE', 'app/r.resx'].map(holders)).toEqual([
    ['compile'],
    ['compile'],
    ['none'],
    ['embeddedresource'],
  ]);
  expect(['app/old/a.cs', 'app/obj/a.cs', 'app/.vs/a.cs', 'shared/no.cs', 'other/a.cs'].flatMap(holders)).toEqual([]);
});

test('remembers the files that it read, looked for and listed', () => {
  const body = `${properties(`<V Condition="!Exists('absent')">$([System.IO.File]::ReadAllText('version'))</V>`)}<Import Project="parts/*.props" />`;
  const { project, repo } = evaluate({
    'app/a.csproj': library(body),
    'app/version': '1',
    'Directory.Build.props': '<Project />',
  });
  const { read, tested, listed } = project.footprint();
  expect([read, listed]).toEqual([[repo.path('app/version')], [repo.path('app/parts')]]);
  expect(tested).toEqual(
    expect.arrayContaining(
      ['app/absent', 'app/Directory.Build.props', 'Directory.Build.targets'].map((path) => repo.path(path)),
    ),
  );
  expect(tested).not.toContain(repo.path('../Directory.Build.props'));
});

test('reads files from an overlay in place of the disk', () => {
  const repo = repository({
    'app/a.csproj': library(),
    'app/Directory.Build.props': script(properties('<From>disk</From>')),
  });
  const overlay = new Map([
    [repo.path('app/Directory.Build.props'), null],
    [repo.path('Directory.Build.props'), script(properties('<From>overlay</From>'))],
  ]);
  const project = new Evaluator({ env: {}, cwd: repo.root, overlay }).evaluate(repo.path('app/a.csproj'), {});
  expect(project.property('From')).toBe('overlay');
});

describe('the parts of the framework', () => {
  const reader = properties(`<Seen Condition="'$(TargetPlatformIdentifier)' == 'ios'">$(TargetPlatformVersion)</Seen>`);

  test('are empty in the body, and the read is noted', () => {
    const { project } = evaluate({ 'a.csproj': library(`\n${reader}`, 'net8.0-ios17.0') });
    expect([project.property('Seen'), project.automaticParsing]).toEqual(['', undefined]);
    expect(project.earlyReads).toMatchObject([{ name: 'TargetPlatformIdentifier', position: { line: 2 } }]);
  });

  test('can be read there under MSBuildAutomaticallyParseTargetFramework', () => {
    const { project } = evaluate(
      { 'a.csproj': library(reader, 'net8.0-ios17.0') },
      { MSBuildAutomaticallyParseTargetFramework: 'True' },
    );
    expect([project.property('Seen'), project.earlyReads]).toEqual(['17.0', []]);
  });
});

test('a query is written as dotnet writes JSON', () => {
  const { project } = evaluate({ 'a.proj': script(properties('<A>é "&lt;\\u+\t</A>')) });
  expect(answer(project, { properties: ['A', 'b'], items: [] })).toBe(
    '{\n  "Properties": {\n    "A": "\\u00E9 \\u0022\\u003C\\\\u\\u002B\\t",\n    "b": ""\n  }\n}',
  );
});
