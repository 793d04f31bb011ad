/** The folders of the projects. App uses the generator, and the Visual Basic library, which uses Core. */
export const PROJECTS = ['Generator', 'Core', 'Menü Text', 'App'];

const FILES = ['Generator/Generator.csproj', 'Core/Core.csproj', 'Menü Text/Menü Text.vbproj', 'App/App.csproj'];

/** Each of these is on or off, and each changes some file under bin. A state is the set of those that are on. */
export const SWITCHES = [
  'method body',
  'method body at the top',
  'Visual Basic body',
  'public constant',
  'public method',
  'generator body',
  'file for the generator',
  'new file',
  'new folder',
  'renamed file',
  'linked source',
  'resource',
  'file linked from a resource',
  'satellite resource',
  'content',
  'new content',
  'input of a command',
  'file read by a task',
  'project property',
  'file version',
  'source of linked content',
  'project reference',
  'nearer Directory.Build.props',
  'Directory.Build.targets',
  '.editorconfig',
  'nearer .editorconfig',
  'file read by a property function',
  'environment variable',
  'global property',
  'commit',
  'branch',
];

const project = (properties, rest = '') => `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>${properties}</PropertyGroup>
  ${rest}
</Project>
`;

const NET = '<TargetFramework>net10.0</TargetFramework>';

const resx = (text, more = '') => `<root>
  <resheader name="resmimetype"><value>text/microsoft-resx</value></resheader>
  <data name="Hello"><value>${text}</value></data>${more}
</root>
`;

const LINKED_FILE = `<data name="Poem" type="System.Resources.ResXFileRef, System.Windows.Forms">
  <value>../shared/poem.txt;System.String, mscorlib, Version=4.0.0.0, Culture=neutral, PublicKeyToken=b77a5c561934e089;utf-8</value></data>`;

const type = (name, members = '') => `public static class ${name} { ${members} }\n`;

/** All files in a state. One with no text is absent. */
export function sources(state) {
  const bit = (name) => Number(state.has(name));
  const when = (name, text, otherwise) => (state.has(name) ? text : otherwise);
  return { ...rootFiles(bit, when), ...generator(bit), ...core(bit, when), ...text(bit, when), ...app(bit, when) };
}

function rootFiles(bit, when) {
  return {
    '.gitignore': 'bin/\nobj/\n',
    '.editorconfig': `root = true\n[*]\ngreeting = ${bit('.editorconfig')}\n`,
    'dirs.proj':
      '<Project Sdk="Microsoft.Build.Traversal"><ItemGroup><ProjectReference Include="*/*.*proj" /></ItemGroup></Project>\n',
    'All.slnx': `<Solution>${FILES.map((path) => `<Project Path="${path}" />`).join('')}</Solution>\n`,
    'Directory.Build.props': `<Project>
  <PropertyGroup><RunAnalyzers>false</RunAnalyzers><Company>Far</Company></PropertyGroup>
  <ItemGroup><SourceLinkGitHubHost Include="example.invalid" /></ItemGroup>
</Project>\n`,
    'Core/Directory.Build.targets': when(
      'Directory.Build.targets',
      '<Project><PropertyGroup><Copyright>Ours</Copyright></PropertyGroup></Project>\n',
    ),
    'shared/Linked.cs': type('Linked', `public static int Get() => ${bit('linked source')};`),
    'shared/0.json': '[0]\n',
    'shared/1.json': '[1]\n',
    'shared/poem.txt': `poem ${bit('file linked from a resource')}\n`,
    'shared/version.txt': `1.${bit('file read by a property function')}.0\n`,
  };
}

/** It takes Roslyn from the SDK, so it needs no package. Commits leave it alone, as a new one restarts the compiler. */
function generator(bit) {
  return {
    'Generator/Generator.csproj': project(
      `${NET}<EnableSourceControlManagerQueries>false</EnableSourceControlManagerQueries>`,
      '<ItemGroup><Reference Include="$(MSBuildToolsPath)/Roslyn/bincore/Microsoft.CodeAnalysis.dll" Private="false" /></ItemGroup>',
    ),
    'Generator/Generator.cs': `using Microsoft.CodeAnalysis;
[Generator]
public class Generator : IIncrementalGenerator {
  public void Initialize(IncrementalGeneratorInitializationContext context) =>
    context.RegisterSourceOutput(context.AdditionalTextsProvider.Combine(context.AnalyzerConfigOptionsProvider), (output, pair) => {
      pair.Right.GetOptions(pair.Left).TryGetValue("greeting", out var greeting);
      output.AddSource("Made.cs", $"static class Made {{ public const string Text = \\"${bit('generator body')} {greeting} {pair.Left.GetText()}\\"; }}");
    });
}\n`,
  };
}

function core(bit, when) {
  const members = `public const int Size = ${bit('public constant')}; public static int Get() => ${bit('method body')};`;
  return {
    'Core/Core.csproj': project(
      `<TargetFrameworks>net10.0;net10.0-windows</TargetFrameworks>
    <Version>$([System.IO.File]::ReadAllText('$(MSBuildThisFileDirectory)../shared/version.txt').Trim())</Version>
    <Optimize>${when('project property', 'true', 'false')}</Optimize>
    <FileVersion>2.${bit('file version')}</FileVersion>`,
      `<ItemGroup>
    <Compile Include="../shared/Linked.cs" />
    <None Update="data/*" CopyToOutputDirectory="PreserveNewest" />
    <None Include="../shared/${bit('source of linked content')}.json" Link="settings.json" CopyToOutputDirectory="PreserveNewest" />
  </ItemGroup>`,
    ),
    'Core/Core.cs': type('Core', members + when('public method', ' public static void More() { }', '')),
    'Core/Added.cs': when('new file', type('Added')),
    'Core/Before.cs': when('renamed file', undefined, type('Renamed', 'public static int Get() => 1;')),
    'Core/Zed.cs': when('renamed file', type('Renamed', 'public static int Get() => 1;')),
    'Core/data/prix fixé.txt': `data ${bit('content')}\n`,
    'Core/data/more.txt': when('new content', 'more\n'),
  };
}

function text(bit, when) {
  return {
    'Menü Text/Menü Text.vbproj': project(
      `${NET}<RootNamespace>Menu</RootNamespace><PackageId>Menu</PackageId><Product>Menu $(EDITION)</Product>`,
      `<ItemGroup><ProjectReference Include="../Core/Core.csproj" /></ItemGroup>
  <Target Name="Checksum" AfterTargets="Build">
    <GetFileHash Files="$(OutDir)Core.dll"><Output TaskParameter="Hash" PropertyName="Checksum" /></GetFileHash>
    <WriteLinesToFile File="$(OutDir)Core.sha256" Lines="$(Checksum)" Overwrite="true" />
  </Target>`,
    ),
    'Menü Text/Directory.Build.props': when(
      'nearer Directory.Build.props',
      '<Project><Import Project="../Directory.Build.props" /><PropertyGroup><Company>Near</Company></PropertyGroup></Project>\n',
    ),
    'Menü Text/Text.vb': `Public Module Text
  Public Function Total() As Integer
    Return Core.Size + Core.Get() + ${bit('Visual Basic body')}
  End Function
End Module\n`,
    'Menü Text/Words.resx': resx(`hello ${bit('resource')}`, LINKED_FILE),
    'Menü Text/Words.fr.resx': when('satellite resource', undefined, resx('bonjour')),
  };
}

function app(bit, when) {
  const reference = '<ProjectReference Include="../Core/Core.csproj" Aliases="global,Direct" />';
  return {
    'App/App.csproj': project(
      `${NET}<OutputType>Exe</OutputType><Product>App $(Flavour)</Product>`,
      `<ItemGroup>
    <ProjectReference Include="../Menü Text/Menü Text.vbproj" />${when('project reference', reference, '')}
    <ProjectReference Include="../Generator/Generator.csproj" OutputItemType="Analyzer" ReferenceOutputAssembly="false" />
    <AdditionalFiles Include="name.txt" />
  </ItemGroup>
  <Target Name="Motto" BeforeTargets="Stamp">
    <ReadLinesFromFile File="motto.txt"><Output TaskParameter="Lines" PropertyName="Motto" /></ReadLinesFromFile>
  </Target>
  <Target Name="Stamp" BeforeTargets="CoreCompile" Inputs="stamp.txt" Outputs="$(IntermediateOutputPath)Stamp.cs">
    <Exec Command="git stripspace &lt; stamp.txt &gt; $(IntermediateOutputPath)Stamp.cs" />
    <WriteLinesToFile File="$(IntermediateOutputPath)Stamp.cs" Lines="class $(Motto) { }" />
    <ItemGroup><Compile Include="$(IntermediateOutputPath)Stamp.cs" /></ItemGroup>
  </Target>`,
    ),
    'App/.editorconfig': when('nearer .editorconfig', '[*]\ngreeting = near\n'),
    'App/Program.cs': `System.Console.WriteLine(Made.Text + Menu.Text.Total() + Core.Size + ${bit('method body at the top')});\n`,
    'App/Parts/Deep/Part.cs': when('new folder', type('Part')),
    'App/motto.txt': `Motto${bit('file read by a task')}`,
    'App/name.txt': `name ${bit('file for the generator')}`,
    'App/stamp.txt': type('Stamp', `public const int Value = ${bit('input of a command')};`),
  };
}
