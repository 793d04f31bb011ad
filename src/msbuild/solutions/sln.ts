import type { Position } from '../../diagnostics/diagnostic.js';
import { resolveFrom } from '../paths.js';
import {
  badSolution,
  type Configuration,
  fullName,
  parseFullName,
  type ProjectConfiguration,
  projectPlatform,
  type Solution,
  type SolutionProject,
} from './solution.js';

const HEADER = 'Microsoft Visual Studio Solution File, Format Version';
const FOLDER = '{2150E333-8FDC-42A3-9474-1A3956D46DE8}';
const PROJECT = /^Project\("([^"]*)"\)\s*=\s*"[^"]*"\s*,\s*"([^"]*)"\s*,\s*"([^"]*)"$/;

interface Line {
  readonly text: string;
  readonly position: Position;
}

interface Entry {
  readonly type: string;
  readonly written: string;
  readonly id: string;
  readonly position: Position;
  readonly dependencies: Line[];
}

interface Sections {
  readonly entries: Entry[];
  readonly configurations: Line[];
  readonly mappings: Line[];
}

export function parseSln(path: string, text: string): Solution {
  const sections = split(path, text);
  const configurations = sections.configurations
    .map((line) => sides(line)[0])
    .filter((name) => name.toUpperCase() !== 'DESCRIPTION')
    .map(parseFullName);
  const mappings = new Map(sections.mappings.map(sides).map(([key, value]) => [key.toLowerCase(), value]));
  const byId = new Map(sections.entries.map((entry) => [entry.id.toUpperCase(), entry]));
  const projects = sections.entries
    .filter(isProject)
    .map(({ written, id, position, dependencies }): SolutionProject => ({
      path: resolveFrom(path, written),
      id,
      position,
      dependencies: dependencies.map((line) => {
        const needed = byId.get(sides(line)[0].toUpperCase());
        if (needed) return { path: resolveFrom(path, needed.written), position: line.position };
        throw badSolution(
          'This dependency names a project that is not in the solution. Remove the line.',
          line.position,
        );
      }),
      configurations: mapped(id, configurations, mappings),
    }));
  return { path, configurations, projects };
}

/** A web site is a folder or an address, which dotnet cannot build. */
function isProject({ type, written }: Entry): boolean {
  return type.toUpperCase() !== FOLDER && !/[\\/]$|^https?:/i.test(written);
}

function split(file: string, text: string): Sections {
  const lines = text.split(/\r\n?|\n/).map((line, index) => ({
    text: line.trim(),
    position: { file, line: index + 1, column: 1 },
  }));
  if (
    !lines
      .filter((line) => line.text)
      .slice(0, 2)
      .some((line) => line.text.startsWith(HEADER))
  ) {
    throw badSolution(`This is not a solution file: it does not start with "${HEADER}".`, { file, line: 1, column: 1 });
  }
  const sections: Sections = { entries: [], configurations: [], mappings: [] };
  let open: Entry | undefined;
  let section: Line[] | undefined;
  for (const line of lines) {
    if (/^(<{7}|={7}|>{7})/.test(line.text))
      throw badSolution('This is a merge marker. Finish the merge.', line.position);
    if (line.text.startsWith('Project(')) sections.entries.push((open = entryOf(line)));
    else if (line.text === 'EndProject') open = undefined;
    else if (/^End(Project|Global)Section/.test(line.text)) section = undefined;
    else if (line.text.startsWith('ProjectSection(ProjectDependencies)')) section = open?.dependencies;
    else if (line.text.startsWith('GlobalSection(SolutionConfigurationPlatforms)')) section = sections.configurations;
    else if (line.text.startsWith('GlobalSection(ProjectConfigurationPlatforms)')) section = sections.mappings;
    else if (line.text && !line.text.startsWith('#')) section?.push(line);
  }
  const end = open?.position ?? (section && lines.at(-1)?.position);
  if (end) throw badSolution('The solution is cut short here. Restore it from version control.', end);
  return sections;
}

function entryOf({ text, position }: Line): Entry {
  const [, type = '', written = '', id = ''] = PROJECT.exec(text) ?? [];
  if (written.trim() && id) return { type, written: written.trim(), id: id.trim(), position, dependencies: [] };
  throw badSolution('This line is not of the form Project("{type}") = "Name", "path", "{id}".', position);
}

function sides({ text, position }: Line): [string, string] {
  const equals = text.indexOf('=');
  if (equals < 0) throw badSolution('This line is not of the form name = value.', position);
  return [text.slice(0, equals).trim(), text.slice(equals + 1).trim()];
}

function mapped(
  id: string,
  configurations: readonly Configuration[],
  mappings: ReadonlyMap<string, string>,
): Map<string, ProjectConfiguration> {
  const result = new Map<string, ProjectConfiguration>();
  for (const name of configurations.map((configuration) => fullName(configuration).toLowerCase())) {
    const prefix = `${id.toLowerCase()}.${name}`;
    const active = mappings.get(`${prefix}.activecfg`);
    if (active === undefined) continue;
    const { configuration, platform } = parseFullName(active);
    result.set(name, { configuration, platform: projectPlatform(platform), builds: mappings.has(`${prefix}.build.0`) });
  }
  return result;
}
