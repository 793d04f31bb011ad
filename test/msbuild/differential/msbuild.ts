// Asks real MSBuild about many projects in one process, by a route that shares nothing with the product.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Request {
  path: string;
  globals: Record<string, string>;
}

export interface Answer {
  error?: string;
  properties: Record<string, string>;
  items: { type: string; metadata: Record<string, string> }[];
  /** The targets in force, each with its file. */
  targets: Record<string, string>;
}

const TASK = `
using System; using System.IO; using System.Linq; using System.Text.Json;
using Microsoft.Build.Evaluation; using Microsoft.Build.Execution;
public class Dump : Microsoft.Build.Utilities.Task {
  static string[] known = "Identity FullPath RecursiveDir RelativeDir Filename Extension DefiningProjectName".Split(' ');
  public string Folder { get; set; }
  public override bool Execute() {
    var collection = new ProjectCollection();
    using var output = File.CreateText(Folder + "answers");
    foreach (var fields in File.ReadAllLines(Folder + "requests").Select(line => line.Split('\\t'))) {
      var globals = fields.Skip(1).Select(field => field.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
      Directory.SetCurrentDirectory(Path.GetDirectoryName(fields[0]));
      try {
        var project = new ProjectInstance(fields[0], globals, null, collection);
        output.WriteLine(JsonSerializer.Serialize(new {
          properties = project.Properties.ToDictionary(p => p.Name, p => p.EvaluatedValue),
          targets = project.Targets.ToDictionary(t => t.Key, t => t.Value.FullPath),
          items = project.Items.Select(item => new {
            type = item.ItemType,
            metadata = known.Union(item.Metadata.Select(m => m.Name)).ToDictionary(name => name, item.GetMetadataValue),
          }),
        }));
      } catch (Exception failure) {
        output.WriteLine(JsonSerializer.Serialize(new { error = failure.Message }));
      }
    }
    return true;
  }
}`;

const DRIVER = `<Project>
  <UsingTask TaskName="Dump" AssemblyFile="dump.dll" />
  <Target Name="Dump">
    <ItemGroup>
      <Library Include="$(MSBuildToolsPath)/Microsoft.Build.dll;$(MSBuildToolsPath)/Microsoft.Build.Framework.dll" />
      <Library Include="$(MSBuildToolsPath)/Microsoft.Build.Utilities.Core.dll" />
      <Library Include="$(MSBuildToolsPath)/../../packs/Microsoft.NETCore.App.Ref/*/ref/net$([System.Environment]::Version.Major).0/*.dll" />
    </ItemGroup>
    <WriteLinesToFile File="dump.rsp" Lines="@(Library->'-r:&quot;%(FullPath)&quot;')" />
    <Exec Command="dotnet &quot;$(MSBuildToolsPath)/Roslyn/bincore/csc.dll&quot; -nologo -t:library @dump.rsp dump.cs" />
    <Dump Folder="$(MSBuildThisFileDirectory)" />
  </Target>
</Project>`;

export function askMSBuild(requests: Request[]): Answer[] {
  const folder = mkdtempSync(join(tmpdir(), 'ask-msbuild-'));
  try {
    const lines = requests.map(({ path, globals }) =>
      [path, ...Object.entries(globals).map((pair) => pair.join('='))].join('\t'),
    );
    writeFileSync(join(folder, 'requests'), lines.join('\n'));
    writeFileSync(join(folder, 'dump.cs'), TASK);
    writeFileSync(join(folder, 'driver.proj'), DRIVER);
    execFileSync('dotnet', ['msbuild', join(folder, 'driver.proj'), '-nologo', '-v:q', '-nr:false'], {
      stdio: 'inherit',
    });
    const answers = readFileSync(join(folder, 'answers'), 'utf8').trimEnd().split('\n');
    return answers.map((line) => JSON.parse(line));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
