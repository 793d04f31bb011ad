import { describe, expect, test } from 'vitest';
import { UnknownValue } from '../../src/msbuild/unknown.js';
import { evaluate, includes, items, library, properties, script } from './evaluate.js';

const SECRET = '$(NETCoreSdkVersion)';
const of = (body: string) => evaluate({ 'a.csproj': library(body) }).project;

describe('what only the SDK knows', () => {
  test('spreads through values and conditions, and no further', () => {
    const project = of(
      properties(`<Copy>v${SECRET}</Copy><Tested Condition="'${SECRET}' == '1'">x</Tested>
        <Replaced>${SECRET}</Replaced><Replaced>plain</Replaced>`),
    );
    expect(() => project.property('Copy')).toThrow('the .NET SDK computes $(NETCoreSdkVersion)');
    expect(() => project.property('Tested')).toThrow(UnknownValue);
    expect(project.property('Replaced')).toBe('plain');
    expect(project.property('NobodySetsThis')).toBe('');
  });

  test('is plain and empty before the SDK sets it', () => {
    const files = { 'a.csproj': library(), 'Directory.Build.props': script(properties(`<Early>[${SECRET}]</Early>`)) };
    expect(evaluate(files).project.property('Early')).toBe('[]');
  });

  test('gives way to a value that the repository set, where the SDK has only a default', () => {
    expect(() => of('').property('Company')).toThrow(UnknownValue);
    expect(of(properties('<Company>Acme</Company>')).property('Company')).toBe('Acme');
  });

  test.each([
    [`'${SECRET}' == '1' and false`, ''],
    [`'${SECRET}' == '1' or true`, 'set'],
    [`!('${SECRET}' == '1' and 'a' == 'b')`, 'set'],
  ])('does not matter in %s', (condition, expected) => {
    expect(of(properties(`<A Condition="${condition}">set</A>`)).property('A')).toBe(expected);
  });

  test('hides an error that MSBuild may never reach', () => {
    const project = of(properties(`<A Condition="'${SECRET}' != '' and 'text' > 1">x</A>`));
    expect(() => project.property('A')).toThrow(UnknownValue);
  });

  test('leaves every later branch of a Choose in doubt', () => {
    const project = of(`<Choose>
      <When Condition="false">${properties('<Never>x</Never>')}</When>
      <When Condition="'${SECRET}' == '1'">${items('<I Include="a" />')}</When>
      <When Condition="true">${properties('<Maybe>x</Maybe>')}</When>
      <Otherwise>${properties('<Never>y</Never>')}</Otherwise>
    </Choose>`);
    expect(() => project.items('I')).toThrow(UnknownValue);
    expect(() => project.property('Maybe')).toThrow(UnknownValue);
    expect(project.property('Never')).toBe('');
  });

  test('stays within one item type, or one piece of metadata', () => {
    const project = of(
      items(`<Tool Include="${SECRET}" /><Copy Include="@(Tool)" /><Cleared Include="${SECRET}" /><Cleared Remove="@(Cleared)" />
        <ProjectReference Include="a;b" Built="${SECRET}" />
        <ProjectReference Update="a" Private="false" Condition="'${SECRET}' == '1'" />`),
    );
    expect(() => project.items('Copy')).toThrow(UnknownValue);
    expect(includes(project, 'Cleared')).toEqual([]);
    const [a, b] = project.items('ProjectReference');
    expect(() => a!.metadata('Built')).toThrow(UnknownValue);
    expect(() => a!.metadata('Private')).toThrow(UnknownValue);
    expect([a!.include, b!.metadata('Private')]).toEqual(['a', '']);
  });

  test('covers the item types that the SDK fills', () => {
    expect(() => of('').items('FrameworkReference')).toThrow(UnknownValue);
  });

  test('covers a function that is not implemented, which might also fail', () => {
    const project = of(properties('<A>$([System.Environment]::MachineName)</A>'));
    expect(() => project.property('A')).toThrow('[System.Environment]::MachineName');
    expect(() => project.validate()).toThrow(UnknownValue);
  });
});

test.each([
  ['an SDK from NuGet', '<Project Sdk="MSTest.Sdk/3.0.0" />'],
  ['an import from the installation', script('<Import Project="$(MSBuildToolsPath)/Microsoft.CSharp.targets" />')],
  ['an import under an unknown condition', library(`<Import Project="b.props" Condition="'${SECRET}' == '1'" />`)],
  [
    'a hook in the middle of the SDK',
    library(properties('<AfterMicrosoftNETSdkTargets>x</AfterMicrosoftNETSdkTargets>')),
  ],
])('%s makes the whole project unknown', (_, text) => {
  expect(() => evaluate({ 'a.csproj': text })).toThrow(UnknownValue);
});

const ORDINARY =
  `TargetFramework TargetFrameworks TargetFrameworkIdentifier TargetFrameworkVersion TargetPlatformIdentifier
  TargetPlatformVersion Configuration Platform OutputType AssemblyName RuntimeIdentifier RuntimeIdentifiers SelfContained
  IsRidAgnostic OutputPath OutDir TargetPath IntermediateOutputPath BaseIntermediateOutputPath MSBuildProjectExtensionsPath
  IsPackable IsTestProject SupportedOSPlatformVersion EnablePreviewFeatures PackRelease PublishRelease`.split(/\s+/);

test.each([
  ['a.csproj', 'Microsoft.NET.Sdk', 'netstandard2.0'],
  ['a.csproj', 'Microsoft.NET.Sdk', 'net8.0-windows'],
  ['a.vbproj', 'Microsoft.NET.Sdk', 'net472'],
  ['a.fsproj', 'Microsoft.NET.Sdk', 'net10.0'],
  ['a.csproj', 'Microsoft.NET.Sdk.Web', 'net10.0'],
  ['a.csproj', 'Microsoft.NET.Sdk.Razor', 'net10.0'],
  ['a.csproj', 'Microsoft.NET.Sdk.Worker', 'net10.0'],
  ['a.csproj', 'Microsoft.NET.Sdk.BlazorWebAssembly', 'net10.0'],
  ['dirs.proj', 'Microsoft.Build.Traversal/4.1.0', 'net45'],
])('%s with %s for %s needs no MSBuild for what an orchestrator reads', (name, sdk, framework) => {
  const body = items('<ProjectReference Include="b.csproj" /><PackageReference Include="Acme" />');
  const { project } = evaluate({ [name]: library(body, framework, sdk) });
  expect(() => ORDINARY.map((property) => project.property(property))).not.toThrow();
  expect(includes(project, 'ProjectReference')).toEqual(['b.csproj']);
  expect(includes(project, 'PackageReference')).toContain('Acme');
  expect(includes(project, 'PackageVersion')).toEqual([]);
});
