const id = (number: number) => `{0000000${number}-0000-4000-8000-00000000000A}`;
const entry = (name: string, number: number, section = '') =>
  `Project("{9A19103F-16F7-4668-BE54-9A1E7A4F7556}") = "${name}", "${name}\\${name}.csproj", "${id(number)}"\n${section}EndProject\n`;

/** App waits for Gen, which is built in Release; Off is not ticked. */
export const SLN = `\ufeff
Microsoft Visual Studio Solution File, Format Version 12.00
# Visual Studio Version 17
${entry('App', 1, `\tProjectSection(ProjectDependencies) = postProject\n\t\t${id(2)} = ${id(2)}\n\tEndProjectSection\n`)}${entry('Gen', 2)}${entry('Off', 3)}Project("{2150E333-8FDC-42A3-9474-1A3956D46DE8}") = "tools", "tools", "${id(9)}"
EndProject
Global
\tGlobalSection(SolutionConfigurationPlatforms) = preSolution
\t\tDebug|Any CPU = Debug|Any CPU
\tEndGlobalSection
\tGlobalSection(ProjectConfigurationPlatforms) = postSolution
\t\t${id(1)}.Debug|Any CPU.ActiveCfg = Debug|Any CPU
\t\t${id(1)}.Debug|Any CPU.Build.0 = Debug|Any CPU
\t\t${id(2)}.Debug|Any CPU.ActiveCfg = Release|Any CPU
\t\t${id(2)}.Debug|Any CPU.Build.0 = Release|Any CPU
\t\t${id(3)}.Debug|Any CPU.ActiveCfg = Debug|Any CPU
\tEndGlobalSection
EndGlobal
`.replaceAll('\n', '\r\n');

/** The same solution. */
export const SLNX = `<Solution>
  <Folder Name="/tools/">
    <Project Path="Gen\\Gen.csproj"><BuildType Solution="Debug|*" Project="Release" /></Project>
    <Project Path="Off/Off.csproj"><Build Solution="*|Any CPU" Project="false" /></Project>
  </Folder>
  <Project Path="App/App.csproj"><BuildDependency Project="Gen/Gen.csproj" /></Project>
</Solution>
`;

export const SLNF = '{ // only the tool\n "solution": { "path": "All.sln", "projects": ["Gen\\\\Gen.csproj",] } }';
