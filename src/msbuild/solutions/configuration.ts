import { EOL } from 'node:os';
import { basename, dirname, extname } from 'node:path';
import { escape } from '../escaping.js';
import type { Properties } from '../model.js';
import { withTrailingSlash } from '../paths.js';
import { encodeAttribute, encodeText } from '../xml/content.js';
import {
  type Configuration,
  type Dependency,
  fullName,
  type ProjectConfiguration,
  type Solution,
  type SolutionProject,
} from './solution.js';

/** A project in one configuration of its solution. */
export interface ConfiguredProject extends ProjectConfiguration, Pick<SolutionProject, 'path' | 'id' | 'position'> {
  /** Whether the solution itself builds it. One that a filter leaves out is still built where it is referenced. */
  readonly member: boolean;
  /** Those that are members. */
  readonly dependencies: readonly (Dependency & { readonly id: string })[];
}

/** What MSBuild takes when the command line names none. */
export function defaultConfiguration({ configurations }: Solution): Configuration {
  const pick = (part: keyof Configuration, ...preferred: string[]): string => {
    const names = configurations.map((configuration) => configuration[part]);
    return preferred.flatMap((wanted) => names.filter((name) => name.toLowerCase() === wanted))[0] ?? names[0] ?? '';
  };
  return { configuration: pick('configuration', 'debug'), platform: pick('platform', 'mixed platforms', 'any cpu') };
}

/** The projects that have a mapping for the solution's configuration `name`, in the solution's order. */
export function configureProjects(solution: Solution, name: string): ConfiguredProject[] {
  const key = name.toLowerCase();
  const isMember = (project: SolutionProject): boolean =>
    !project.filteredOut && project.configurations.get(key)?.builds === true;
  const memberIds = new Map(solution.projects.filter(isMember).map(({ path, id }) => [path, id]));
  return solution.projects.flatMap((project) => {
    const { path, id, position } = project;
    const mapping = project.configurations.get(key);
    const dependencies = project.dependencies.flatMap((dependency) => {
      const needed = memberIds.get(dependency.path);
      return needed ? { ...dependency, id: needed } : [];
    });
    return mapping ? { ...mapping, path, id, position, dependencies, member: isMember(project) } : [];
  });
}

export function configurationProperties({ configuration, platform }: Configuration): Properties {
  return { Configuration: escape(configuration), Platform: escape(platform) };
}

export function solutionProperties({ path }: Solution): Properties {
  return {
    SolutionDir: escape(withTrailingSlash(dirname(path))),
    SolutionExt: escape(extname(path)),
    SolutionFileName: escape(basename(path)),
    SolutionName: escape(basename(path, extname(path))),
    SolutionPath: escape(path),
  };
}

/** The value of CurrentSolutionConfigurationContents, unescaped, to the byte as MSBuild writes it. */
export function configurationContents(projects: readonly ConfiguredProject[]): string {
  if (!projects.length) return '<SolutionConfiguration />';
  const elements = projects.map((project) => {
    const attributes = `Project="${encodeAttribute(project.id)}" AbsolutePath="${encodeAttribute(project.path)}" BuildProjectInSolution="${project.builds ? 'True' : 'False'}"`;
    const dependencies = project.dependencies.map(({ id }) => `<ProjectDependency Project="${encodeAttribute(id)}" />`);
    return `  <ProjectConfiguration ${attributes}>${encodeText(fullName(project))}${dependencies.join('')}</ProjectConfiguration>`;
  });
  return ['<SolutionConfiguration>', ...elements, '</SolutionConfiguration>'].join(EOL);
}
