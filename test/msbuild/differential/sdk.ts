// Small projects that use the .NET SDK, with its switches set in each of the places where a repository can set them.
import type { Sample } from './compare.js';
import type { Random } from './random.js';

const FRAMEWORKS = `net10.0 net10.0 net8.0 net6.0 netcoreapp3.1 netstandard2.0 netstandard2.1 netstandard1.6 net472 net48
  net8.0-windows net10.0-windows10.0.19041.0 net8.0-windows7.0 net9.0-browser NET8.0 net10.0-ios18.0 net10.0-android
  net8.0-madeup net10`;

const SWITCHES = Object.entries({
  OutputType: 'Exe Exe WinExe Library',
  AssemblyName: 'Other $(MSBuildProjectName).X',
  Configuration: 'Release Custom',
  Platform: 'x64 AnyCPU',
  RuntimeIdentifier: 'linux-x64 win-arm64 browser-wasm',
  RuntimeIdentifiers: 'linux-x64;win-x64',
  OutputPath: String.raw`out ..\out\$(Configuration) $(MSBuildThisFileDirectory)out/ sub\x`,
  BaseOutputPath: String.raw`b ..\b\ $(MSBuildThisFileDirectory)b\$(MSBuildProjectName)`,
  BaseIntermediateOutputPath: String.raw`o ..\o\ $(MSBuildThisFileDirectory)o\$(MSBuildProjectName)`,
  IntermediateOutputPath: String.raw`i ..\i\x`,
  OutDir: String.raw`d ..\d\ /tmp/d`,
  PublishDir: String.raw`p ..\p\x`,
  ArtifactsPath: '$(MSBuildThisFileDirectory)art',
  ArtifactsPivots: 'pivot',
  TargetName: 'Name',
  TargetExt: '.plugin',
  Version: '2.0.0',
  VersionPrefix: '3.1.0',
  VersionSuffix: 'beta',
  SupportedOSPlatformVersion: '10.0.17763.0',
  TargetPlatformMinVersion: '8.0',
  TargetPlatformVersion: '10.0',
  DefaultItemExcludes: '$(DefaultItemExcludes);sub/**',
  NoWarn: '$(NoWarn);CS1591',
  Seen: '$(Seen)|$(Configuration)|$(OutputType)|$(OutputPath)|$(TargetFrameworkVersion)|$(TargetPlatformVersion)|$(IsPackable)',
  ...Object.fromEntries(
    `UseArtifactsOutput UseArtifactsOutput SelfContained PublishAot PublishTrimmed PublishSingleFile PublishSelfContained
    _IsPublishing _IsPacking PackAsTool IsTestProject IsTestingPlatformApplication IsPackable IsRidAgnostic UseWPF
    AppendTargetFrameworkToOutputPath AppendRuntimeIdentifierToOutputPath AppendPlatformToOutputPath EnableDefaultItems
    EnableDefaultCompileItems ManagePackageVersionsCentrally DisableImplicitFrameworkReferences EnablePreviewFeatures
    IncludeProjectNameInArtifactsPaths ImportDirectoryBuildTargets DesignTimeBuild UseWindowsForms`
      .split(/\s+/)
      .map((name) => [name, 'true true false']),
  ),
});

const ITEMS = [
  '<ProjectReference Include="../lib/lib.csproj" />',
  `<ProjectReference Include="../x/x.csproj" Condition="'$(TargetFrameworkIdentifier)' == '.NETCoreApp'" Private="false" />`,
  '<PackageReference Include="Acme" Version="1.0.0" />',
  '<GlobalPackageReference Include="Everywhere" Version="2.0.0" />',
  '<PackageVersion Include="Acme" Version="1.0.0" />',
  '<Compile Include="../shared/**/*.cs" LinkBase="Shared" />',
  '<Compile Remove="sub/**" />',
  '<None Update="data.json" CopyToOutputDirectory="Always" />',
  '<Content Include="../shared/x/s.cs" />',
];

const TREE = 'a.cs b.vb c.fs data.json r.resx sub/d.cs .hid/e.cs page.razor'.split(' ');

export function sdkSample(random: Random): Sample {
  const properties = (most: number) =>
    random.some(0, most, () => {
      const [name, values] = random.pick(SWITCHES);
      return `<${name}>${random.word(values)}</${name}>\n`;
    });
  const body = (most: number, more = '') =>
    `<PropertyGroup>${more}${properties(most)}</PropertyGroup>
    <ItemGroup>${random.some(0, 2, () => random.pick(ITEMS))}</ItemGroup>
    ${random.maybe(0.3, () => `<Target Name="${random.word('Build AfterBuild Pack Mine Publish Test')}" />`)}`;
  const [first, second] = [random.word(FRAMEWORKS), random.word(FRAMEWORKS)];
  const several = random.next() < 0.3;
  const frameworks = several
    ? `<TargetFrameworks>${first};${second}</TargetFrameworks>`
    : `<TargetFramework>${first}</TargetFramework>`;
  const flavour = random.maybe(0.3, () => random.word('.Web .Web .Razor .Worker .BlazorWebAssembly'));
  const project = `app/My App.${flavour ? 'csproj' : random.word('csproj csproj csproj fsproj vbproj proj')}`;
  const files: Record<string, string> = {
    ...Object.fromEntries(TREE.map((path) => [`app/${path}`, ''])),
    'shared/x/s.cs': '',
    [project]: `<Project Sdk="Microsoft.NET.Sdk${flavour}">${body(4, frameworks)}</Project>`,
  };
  for (const name of [
    'Directory.Build.props',
    'Directory.Build.targets',
    'Directory.Packages.props',
    `${project}.user`,
  ]) {
    if (random.next() < (name.includes('Build') ? 0.7 : 0.2))
      files[name] = `<Project>${body(name.endsWith('props') ? 3 : 1)}</Project>`;
  }
  if (random.next() < 0.5) Object.assign(files, { 'app/obj/x.cs': '', 'app/bin/Debug/y.cs': '' });
  const globals: Record<string, string> = several && random.next() < 0.6 ? { TargetFramework: second } : {};
  const [name, values] = random.pick(SWITCHES);
  if (random.next() < 0.4 && !values.includes('$')) globals[name] = random.word(values);
  return { files, project, globals };
}
