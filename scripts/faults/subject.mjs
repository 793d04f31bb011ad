import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

const PROJECTS = ['Core', 'Text', 'App'];

const project = (properties, items) => `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework>${properties}</PropertyGroup>
  <ItemGroup>${items}</ItemGroup>
</Project>
`;

/** Odd states change a body at the bottom. Every second one changes a constant, a resource and a copied file too. */
function sources(state) {
  const [body, surface] = [state % 2, state >> 1];
  return {
    'dirs.proj':
      '<Project Sdk="Microsoft.Build.Traversal"><ItemGroup><ProjectReference Include="*/*.csproj" /></ItemGroup></Project>\n',
    'Core/Core.csproj': project('', '<None Update="data.txt" CopyToOutputDirectory="PreserveNewest" />'),
    'Core/Core.cs': `public static class Core { public const int Size = ${surface}; public static int Get() => ${body}; }\n`,
    'Core/data.txt': `data ${surface}\n`,
    'Text/Text.csproj': project(
      '',
      '<ProjectReference Include="../Core/Core.csproj" /><EmbeddedResource Include="words.txt" />',
    ),
    'Text/Text.cs': 'public static class Text { public static int Get() => Core.Size + Core.Get(); }\n',
    'Text/words.txt': `words ${surface}\n`,
    'App/App.csproj': project('<OutputType>Exe</OutputType>', '<ProjectReference Include="../Text/Text.csproj" />'),
    'App/Program.cs': 'System.Console.WriteLine(Text.Get() + Core.Size);\n',
  };
}

export function filesUnder(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** A repository that is built. `sourcesOf` gives its files in a state; by default, a chain of three projects. */
export class Subject {
  constructor(root, projects = PROJECTS, sourcesOf = sources) {
    Object.assign(this, { root, projects, sourcesOf });
  }

  /** Writes only the files that differ, as an editor would, and deletes those that have no text. */
  write(state) {
    for (const [name, text] of Object.entries(this.sourcesOf(state))) {
      const path = join(this.root, name);
      mkdirSync(dirname(path), { recursive: true });
      if (text === undefined) rmSync(path, { force: true });
      else if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
    }
  }

  folders(...names) {
    return this.projects.flatMap((folder) => names.map((name) => join(this.root, folder, name)));
  }

  outputs() {
    const files = this.folders('bin').filter(existsSync).flatMap(filesUnder);
    return new Map(files.map((file) => [relative(this.root, file), readFileSync(file)]));
  }
}

export function differences(actual, expected) {
  return [...new Set([...expected.keys(), ...actual.keys()])].flatMap((file) => {
    if (!actual.has(file)) return `${file} is missing`;
    if (!expected.has(file)) return `${file} is extra`;
    return actual.get(file).equals(expected.get(file)) ? [] : `${file} differs`;
  });
}
