import { expect, test } from 'vitest';
import { formatDiagnostic } from '../../src/diagnostics/format.js';
import { checkGraph } from '../../src/graph/check.js';
import { type Files, repository } from '../support/repository.js';
import { dirs, loaderOf, project, properties, reference, skipRule } from './loading.js';

async function findings(files: Files) {
  const repo = repository({ 'dirs.proj': dirs(reference('*/*.csproj')), ...files });
  const loader = loaderOf(repo);
  const inspection = await loader.inspect(repo.path('dirs.proj'), {}, 'Test');
  const found = await checkGraph(inspection, loader, repo.root);
  return found.map((finding) => formatDiagnostic({ ...finding, project: undefined }, repo.root));
}

const TO_B = reference('../b/B.csproj');
const NET = project('net10.0');
const one = (a: string): Files => ({ 'a/A.csproj': a });
const two = (a: string, b: string): Files => ({ 'a/A.csproj': a, 'b/B.csproj': b });
const when = (condition: string) => `<PropertyGroup Condition="${condition}"><X>1</X></PropertyGroup>\n`;
const supports = (version: string) => properties({ SupportedOSPlatformVersion: version });
const PREVIEW = properties({ EnablePreviewFeatures: 'true' });
const ASK = properties({ TraversalSkipUnsupportedProjects: 'true' });

test.each<[RegExp, Files]>([
  [
    /^b\/B.csproj\(3,\d+\): error TRV2002/,
    two(project('net10.0', TO_B), project('net10.0', reference('../a/A.csproj'))),
  ],
  [/^a\/A.csproj\(3,\d+\): error TRV2001: .*b\/B.csproj/, one(project('net10.0', TO_B))],
  [/^a\/A.csproj\(3,\d+\): .*B\/b.csproj.* b\/B.csproj/, two(project('net10.0', reference('../B/b.csproj')), NET)],
  [
    /TRV3001: a\/main.cs is a\/Main.cs/,
    { ...one(project('net10.0', '<ItemGroup><Compile Include="main.cs" /></ItemGroup>')), 'a/Main.cs': '' },
  ],
  [/warning TRV3001: .* is a\/Directory.build.props/, { ...one(NET), 'a/Directory.build.props': '<Project />' }],
  [
    /^dirs.proj\(2,\d+\): error TRV3002: .*a\/\*\*.csproj/,
    { ...one(NET), 'dirs.proj': dirs(reference('a/**.csproj')) },
  ],
  [/warning TRV3003: .*folder src does not exist/, { 'dirs.proj': dirs(reference('src/**/*.csproj')) }],
  [/^a\/A.csproj\(3,\d+\): error TRV3004: .*net8.0.*net10.0/, two(project('net8.0;net10.0', TO_B), NET)],
  [
    /error TRV3004: .*net10.0-windows, net10.0-ios/,
    two(project('net10.0', TO_B), project('net10.0-windows;net10.0-ios')),
  ],
  [/error TRV3004/, two(project('net10.0-windows', TO_B), project('net10.0-windows10.0.19041.0'))],
  [
    /error TRV3004: .*net8.0/,
    two(project('net8.0', reference('../b/B.csproj', 'SkipGetTargetFrameworkProperties="true"')), NET),
  ],
  [
    /^Directory.Build.props\(1,\d+\): warning TRV3001: readme.md is README.md/,
    {
      ...two(NET, NET),
      'README.md': '',
      'Directory.Build.props': '<Project><ItemGroup><None Include="../readme.md" /></ItemGroup></Project>',
    },
  ],
  [
    /^1.0.0\/build\/a.props\(1,\d+\): warning TRV3001/,
    {
      ...one(project('net10.0', '<Import Project="../1.0.0/build/a.props" />')),
      'README.md': '',
      '1.0.0/build/a.props': '<Project><ItemGroup><None Include="../readme.md" /></ItemGroup></Project>',
    },
  ],
  [/warning TRV3005: .*net48/, two(project('net10.0', TO_B), project('net48'))],
  [/^a\/A.csproj\(2,\d+\): error TRV3006: .*write net10.0\./, two(project('net10', TO_B), NET)],
  [/error TRV3006: .*Did you mean netstandard2.0/, one(project('netstandart2.0'))],
  [/^a\/A.csproj\(2,\d+\): error TRV3007: .*Did you mean android/, one(project('net10.0;net10.0-andriod'))],
  [/^a\/A.csproj\(3,\d+\): error TRV3008: .*15.0.*14.2/, one(project('net10.0-ios14.2', supports('15.0')))],
  [/error TRV3008: .*10.0.17763.*7.0/, one(project('net10.0-windows', supports('10.0.17763.0')))],
  [
    /warning TRV3009: .*12.0.*14.0/,
    two(project('net10.0-ios', TO_B, supports('12.0')), project('net10.0-ios', supports('14.0'))),
  ],
  [/error TRV3010/, two(project('net10.0', TO_B), project('net10.0', PREVIEW))],
  [
    /^a\/A.csproj\(3,\d+\): warning TRV3011: .*GetTargetPlatformIdentifier/,
    one(project('net10.0;net10.0-ios', when("'$(TargetPlatformIdentifier)' == 'ios'"))),
  ],
  [
    /^a\/A.csproj\(3,\d+\): warning TRV3012: .*net6.0/,
    one(project('net8.0;net10.0', when("'$(Configuration)|$(TargetFramework)' == 'Debug|net6.0'"))),
  ],
  [/^a\/A.csproj\(3,\d+\): warning TRV3013: .*by dirs.proj/, one(project('net10.0', skipRule('true')))],
  [
    /warning TRV3013: .*by a\/dirs.proj/,
    {
      'dirs.proj': dirs(ASK, reference('a/dirs.proj')),
      'a/dirs.proj': dirs(reference('A.csproj')),
      ...one(project('net10.0', skipRule('true'))),
    },
  ],
  [/error TRV3014: a\/A.csproj and a\/B.csproj .*a\/obj/, { ...one(NET), 'a/B.csproj': project('net8.0') }],
  [
    /warning TRV3015: .*out\/net10.0\/A.dll/,
    two(
      project('net10.0', properties({ OutputPath: '../out' })),
      project('net10.0', properties({ OutputPath: '../out', AssemblyName: 'A' })),
    ),
  ],
])('check finds %s', async (finding, files) => {
  expect(await findings(files)).toEqual([expect.stringMatching(finding)]);
});

test.each<[string, Files]>([
  ['compatible platforms', two(project('net10.0-android;net10.0-ios', TO_B), project('net8.0;net9.0-android35.0'))],
  [
    'a declared platform',
    one(project('net10.0-haiku', '<ItemGroup><SupportedPlatform Include="Haiku" /></ItemGroup>')),
  ],
  [
    'an unchecked reference',
    two(
      project(
        'netstandard2.0',
        reference('../b/B.csproj', 'ReferenceOutputAssembly="false" SkipGetTargetFrameworkProperties="true"'),
      ),
      project('net10.0', PREVIEW),
    ),
  ],
  ['preview on both sides', two(project('net10.0', TO_B, PREVIEW), project('net10.0', PREVIEW))],
  [
    'a component in an item condition',
    one(project('net10.0', `<ItemGroup Condition="'$(TargetPlatformIdentifier)' == 'ios'" />`)),
  ],
  [
    'components that are parsed early',
    {
      ...one(project('net10.0-ios', when("'$(TargetPlatformIdentifier)' == 'ios'"))),
      'Directory.Build.props': `<Project>${properties({ MSBuildAutomaticallyParseTargetFramework: 'true' })}</Project>`,
    },
  ],
  [
    'a framework of another system',
    one(
      project(
        'net8.0;net10.0',
        `<PropertyGroup Condition="'$(OS)' == 'Other'"><TargetFrameworks>$(TargetFrameworks);net48</TargetFrameworks></PropertyGroup>`,
        when("'$(TargetFramework)' == 'net48'"),
      ),
    ),
  ],
  [
    'a shared condition',
    { ...one(NET), 'Directory.Build.targets': `<Project>${when("'$(TargetFramework)' == 'net48'")}</Project>` },
  ],
  [
    'a rule that is asked',
    { 'dirs.proj': dirs(ASK, reference('a/A.csproj')), ...one(project('net10.0', skipRule('false'))) },
  ],
  [
    'two variants of a project',
    { 'dirs.proj': dirs(reference('a/A.csproj'), reference('a/A.csproj', 'AdditionalProperties="X=1"')), ...one(NET) },
  ],
  [
    'a silenced warning',
    one(project('net10.0', when("'$(TargetFramework)' == 'net6.0'"), properties({ NoWarn: '$(NoWarn);trv3012' }))),
  ],
])('check passes %s', async (_, files) => {
  expect(await findings(files)).toEqual([]);
});
