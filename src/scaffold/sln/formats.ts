import { basename, dirname, extname } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import { attributes } from '../../report/markup.js';
import { type Arrangement, type SolutionFolder, type SolutionProject, stableId } from './arrangement.js';
import { sign, SIGNATURE } from './signature.js';

const FOLDER_TYPE = '2150e333-8fdc-42a3-9474-1a3956d46de8';
const CSHARP_TYPE = 'fae04ec0-301f-11d3-bf4b-00c04f79efbc';
const PROJECT_TYPES: Readonly<Record<string, string>> = {
  '.csproj': CSHARP_TYPE,
  '.vbproj': 'f184b08f-c81c-45f6-a57f-5abd9991f28f',
  '.fsproj': 'f2a71f9b-5d33-465a-a702-920d77279786',
  '.vcxproj': '8bc9ceb8-8b4a-11d0-8d11-00a0c91bc942',
  '.esproj': '54a90642-561a-4bb1-a94e-469adee60c69',
  '.sqlproj': '00d1a9c2-b5f0-4af3-8072-f6c62b433612',
  '.wixproj': 'b7dd6f7e-def8-4e67-b5b7-07ef123db6f0',
};

/** Every project needs a type. MSBuild builds any file that is given that of C#. */
function knownType({ path }: SolutionProject): string | undefined {
  return PROJECT_TYPES[extname(path).toLowerCase()];
}

function windowsPath(path: string, solution: string): string {
  return displayPath(path, dirname(solution)).replaceAll('/', '\\');
}

export function slnxText({ folders, projects }: Arrangement, file: string): string {
  const members = new Map<SolutionFolder | undefined, string[]>([undefined, ...folders].map((each) => [each, []]));
  for (const project of projects) {
    const Type = knownType(project) ? undefined : CSHARP_TYPE;
    const element = `<Project${attributes({ Path: displayPath(project.path, dirname(file)), Type, Id: project.id })} />`;
    members.get(project.folder)?.push(element);
  }
  const lines = folders.flatMap((folder) => {
    const head = `<Folder${attributes({ Name: folder.path, Id: folder.id })}`;
    const inside = members.get(folder)?.map((line) => `  ${line}`) ?? [];
    return inside.length ? [`${head}>`, ...inside, '</Folder>'] : [`${head} />`];
  });
  const body = [`<!-- ${SIGNATURE} -->`, ...lines, ...(members.get(undefined) ?? [])];
  return sign(`<Solution>\n${body.map((line) => `  ${line}\n`).join('')}</Solution>\n`);
}

function guid(id: string): string {
  return `{${id.toUpperCase()}}`;
}

function slnEntry(type: string, name: string, path: string, id: string): string[] {
  return [`Project("${guid(type)}") = "${name}", "${path}", "${guid(id)}"`, 'EndProject'];
}

function slnSection(name: string, when: 'preSolution' | 'postSolution', lines: readonly string[]): string[] {
  if (lines.length === 0) return [];
  return [`\tGlobalSection(${name}) = ${when}`, ...lines.map((line) => `\t\t${line}`), '\tEndGlobalSection'];
}

export function slnText({ folders, projects }: Arrangement, file: string): string {
  const configurations = ['Debug|Any CPU', 'Release|Any CPU'];
  const mappings = projects.flatMap(({ id }) =>
    configurations.flatMap((name) => ['ActiveCfg', 'Build.0'].map((key) => `${guid(id)}.${name}.${key} = ${name}`)),
  );
  const nesting = [...folders, ...projects.map(({ id, folder }) => ({ id, parent: folder }))].flatMap(
    ({ id, parent }) => (parent ? [`${guid(id)} = ${guid(parent.id)}`] : []),
  );
  const lines = [
    '\ufeff',
    'Microsoft Visual Studio Solution File, Format Version 12.00',
    '# Visual Studio Version 17',
    'VisualStudioVersion = 17.0.31903.59',
    'MinimumVisualStudioVersion = 10.0.40219.1',
    `# ${SIGNATURE}`,
    ...folders.flatMap(({ name, id }) => slnEntry(FOLDER_TYPE, name, name, id)),
    ...projects.flatMap((each) =>
      slnEntry(knownType(each) ?? CSHARP_TYPE, each.name, windowsPath(each.path, file), each.id),
    ),
    'Global',
    ...slnSection(
      'SolutionConfigurationPlatforms',
      'preSolution',
      configurations.map((name) => `${name} = ${name}`),
    ),
    ...slnSection('ProjectConfigurationPlatforms', 'postSolution', mappings),
    ...slnSection('SolutionProperties', 'preSolution', ['HideSolutionNode = FALSE']),
    ...slnSection('NestedProjects', 'preSolution', nesting),
    // Visual Studio would add an id on opening, which would count as an edit.
    ...slnSection('ExtensibilityGlobals', 'postSolution', [`SolutionGuid = ${guid(stableId(basename(file)))}`]),
    'EndGlobal',
  ];
  return sign(`${lines.join('\r\n')}\r\n`);
}

/** The solution's path is relative to the filter, and those of the projects to the solution. */
export function slnfText(projects: readonly string[], solution: string, file: string): string {
  const filter = {
    solution: {
      path: windowsPath(solution, file),
      projects: projects.map((path) => windowsPath(path, solution)).sort(),
    },
    comment: SIGNATURE,
  };
  return sign(`${JSON.stringify(filter, null, 2)}\n`);
}
