import { extname } from 'node:path';
import { upperCase } from '../letter-case.js';
import { resolveFrom } from '../paths.js';
import type { XmlElement } from '../xml/tree.js';
import {
  badSolution,
  type Configuration,
  type Dependency,
  fullName,
  parseFullName,
  type ProjectConfiguration,
  projectPlatform,
  type Solution,
  type SolutionProject,
} from './solution.js';

/** Gives a project's `value` for one dimension, in the solution configurations that match. Empty parts match any. */
interface Rule extends Configuration {
  readonly dimension: string;
  readonly value: string;
}

const DIMENSIONS = ['BuildType', 'Platform', 'Build'];
const MANAGED = [rule('Platform', 'AnyCPU')];
const NATIVE = [rule('Platform', 'x64', '*|AnyCPU'), rule('Platform', 'Win32', '*|x86')];
const NOT_BUILT = [rule('Build', 'false')];

/** The rules that a project has without saying so, by its extension or by the name or id in its Type. */
const BUILT_IN = new Map(
  (
    [
      ['.csproj;.vbproj;.fsproj;.webproj;c#;vb;f#;common c#;common vb;common f#;website', MANAGED],
      ['9a19103f-16f7-4668-be54-9a1e7a4f7556;fae04ec0-301f-11d3-bf4b-00c04f79efbc', MANAGED],
      ['778dae3c-4631-46ea-aa77-85c1314464d9;f184b08f-c81c-45f6-a57f-5abd9991f28f', MANAGED],
      ['6ec3ee1d-3c4e-46dd-8f32-0cc8e7565705;f2a71f9b-5d33-465a-a702-920d77279786', MANAGED],
      ['.vcxproj;vc', NATIVE],
      ['.shproj;.vcxitems;.exe;.esproj;.njsproj;.deployproj;.vsproj;.wixproj;.sqlproj;.usqldbproj', NOT_BUILT],
      ['.usqlproj;.sfproj;.ccproj;.dcproj;shared;exe;javascript;node.js;wix;sql;fabric;docker', NOT_BUILT],
    ] as const
  ).flatMap(([keys, rules]) => keys.split(';').map((key) => [key, rules] as const)),
);

export function parseSlnx(path: string, root: XmlElement): Solution {
  if (root.name !== 'Solution')
    throw badSolution('The outermost element of a .slnx file is <Solution>.', root.position);
  const settings = named(root, 'Configurations').flatMap((element) => element.children);
  const names = (dimension: string, defaults: string[]): string[] => {
    const written = settings.filter(({ name }) => name === dimension).map((element) => required(element, 'Name'));
    return written.length ? written : defaults;
  };
  const platforms = names('Platform', ['Any CPU']);
  const configurations = names('BuildType', ['Debug', 'Release']).flatMap((configuration) =>
    platforms.map((platform) => ({ configuration, platform })),
  );
  const types = settings.filter(({ name }) => name === 'ProjectType');
  const elements = [root, ...named(root, 'Folder')].flatMap((parent) => named(parent, 'Project'));
  const byName = new Map(elements.map((element) => [nameOf(required(element, 'Path')), element]));
  const projects = elements.map((element): SolutionProject => {
    const written = required(element, 'Path');
    if (byName.get(nameOf(written)) !== element) {
      throw badSolution(`The solution lists ${written} twice. Remove one.`, element.position);
    }
    const rules = [...typeRules(element, types), ...rulesOf(element)];
    return {
      path: resolveFrom(path, written),
      id: `{${(element.attribute('Id')?.replace(/[{}]/g, '') ?? defaultId(written)).toUpperCase()}}`,
      position: element.position,
      dependencies: named(element, 'BuildDependency').map((dependency) => dependencyOf(path, dependency, byName)),
      configurations: mapped(configurations, rules),
    };
  });
  return { path, configurations, projects };
}

function named(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child) => child.name === name);
}

function required(element: XmlElement, attribute: string): string {
  const value = element.attribute(attribute)?.trim();
  if (value) return value;
  throw badSolution(`<${element.name}> needs a ${attribute} attribute.`, element.position);
}

/** What tells one project of the solution from another. */
function nameOf(written: string): string {
  return upperCase(written.replaceAll('\\', '/'));
}

function dependencyOf(path: string, element: XmlElement, projects: ReadonlyMap<string, XmlElement>): Dependency {
  const written = required(element, 'Project');
  const project = projects.get(nameOf(written));
  if (project) return { path: resolveFrom(path, required(project, 'Path')), position: element.position };
  throw badSolution(`${written} is not in the solution. Add it, or remove this dependency.`, element.position);
}

/** The start of the name's SHA-256, read as .NET reads a GUID: the first three groups are little-endian. */
function defaultId(written: string): string {
  const hash = process.getBuiltinModule('node:crypto').hash('sha256', nameOf(written), 'buffer');
  const groups = [hash.subarray(0, 4).reverse(), hash.subarray(4, 6).reverse(), hash.subarray(6, 8).reverse()];
  return [...groups, hash.subarray(8, 10), hash.subarray(10, 16)].map((group) => group.toString('hex')).join('-');
}

function rule(dimension: string, value: string, when = ''): Rule {
  const { configuration, platform } = parseFullName(when.toLowerCase().replaceAll('*', ''));
  return { dimension, value, configuration, platform: projectPlatform(platform).toLowerCase() };
}

function rulesOf(element: XmlElement): Rule[] {
  return element.children
    .filter(({ name }) => DIMENSIONS.includes(name))
    .map((child) => {
      const value = child.name === 'Build' ? child.attribute('Project') || 'true' : required(child, 'Project');
      return rule(child.name, value, child.attribute('Solution'));
    });
}

/** Those of the solution's own ProjectType elements come after those of the type that they are based on. */
function typeRules(project: XmlElement, types: readonly XmlElement[]): Rule[] {
  const extension = extname(required(project, 'Path')).toLowerCase();
  const unused = new Set(types);
  let rules: Rule[] = [];
  for (let key = typeKey(project.attribute('Type')) || extension; key;) {
    const wanted = key;
    const type = [...unused].find((candidate) => keysOf(candidate).includes(wanted));
    if (!type) return [...(BUILT_IN.get(key) ?? []), ...rules];
    unused.delete(type);
    const unbuildable = type.attribute('IsBuildable')?.toLowerCase() === 'false';
    rules = [...(unbuildable ? NOT_BUILT : []), ...rulesOf(type), ...rules];
    key = typeKey(type.attribute('BasedOn'));
  }
  return rules;
}

function keysOf(type: XmlElement): string[] {
  const extension = typeKey(type.attribute('Extension'));
  return [typeKey(type.attribute('Name')), typeKey(type.attribute('TypeId')), extension, `.${extension}`];
}

function typeKey(written = ''): string {
  return written.replace(/[{}]/g, '').toLowerCase();
}

/** The last rule that matches wins. `*` stands for the solution's own value, and `?` for none. */
function mapped(configurations: readonly Configuration[], rules: readonly Rule[]): Map<string, ProjectConfiguration> {
  const result = new Map<string, ProjectConfiguration>();
  for (const own of configurations) {
    const matching = rules.filter(
      ({ configuration, platform }) =>
        (!configuration || configuration === own.configuration.toLowerCase()) &&
        (!platform || platform === projectPlatform(own.platform).toLowerCase()),
    );
    const value = (dimension: string, otherwise: string): string => {
      const given = matching.findLast((candidate) => candidate.dimension === dimension)?.value ?? '*';
      return given === '*' ? otherwise : given;
    };
    const configuration = value('BuildType', own.configuration);
    const platform = projectPlatform(value('Platform', own.platform));
    if (configuration === '?' || platform === '?') continue;
    const builds = value('Build', 'true').toLowerCase() !== 'false';
    result.set(fullName(own).toLowerCase(), { configuration, platform, builds });
  }
  return result;
}
