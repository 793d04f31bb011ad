import { GRAPH } from '../../diagnostics/codes/graph.js';
import { InputError, type Position } from '../../diagnostics/diagnostic.js';
import { escape, unescape } from '../../msbuild/escaping.js';
import type { Project, Properties } from '../../msbuild/model.js';
import {
  type ConfiguredProject,
  configurationContents,
  configurationProperties,
  configureProjects,
  defaultConfiguration,
  solutionProperties,
} from '../../msbuild/solutions/configuration.js';
import { fullName, type Solution } from '../../msbuild/solutions/solution.js';
import { pathKey } from '../../platform/paths.js';
import { changeGlobals, globalValue } from '../globals.js';
import type { TraversalTarget } from '../model.js';
import { isTrue } from '../values.js';
import { solutionHooks } from './hooks.js';
import type { Member, WrittenStep } from './steps.js';

const CONTENTS = 'CurrentSolutionConfigurationContents';

/** What a solution says of one project: this overrides the references between projects too. */
export interface Assignment {
  readonly path: string;
  readonly configuration: string;
  readonly platform: string;
  /** `configuration` and `platform`, as global properties. */
  readonly globals: Properties;
  readonly builds: boolean;
  readonly dependencies: readonly { readonly to: Assignment; readonly position: Position }[];
}

/** By the key of the project's path. */
export type Assignments = ReadonlyMap<string, Assignment>;

export interface SolutionMember extends Member {
  /** MSBuild builds such a project through a wrapper, which has no ShouldSkipProject target. */
  readonly hasDependencies: boolean;
}

/** The solutions of a graph, which projects find again through the description that they are passed. */
export class Solutions {
  private readonly byContents = new Map<string, Assignments>();

  /** `wrapper` is the project that MSBuild makes of the solution, with Directory.Solution.props and the like. */
  members(solution: Solution, wrapper: Project): SolutionMember[] {
    const projects = configureProjects(solution, chooseConfiguration(solution, wrapper));
    const contents = configurationContents(projects);
    const assignments = assign(projects);
    this.byContents.set(contents, assignments);
    const shared = changeGlobals(wrapper.globals, {
      ...solutionProperties(solution),
      BuildingSolutionFile: 'true',
      [CONTENTS]: escape(contents),
    });
    const byConfiguration = new Map<string, Properties>();
    return projects.flatMap((project) => {
      if (!project.member) return [];
      const globals = byConfiguration.get(fullName(project)) ?? changeGlobals(shared, configurationProperties(project));
      byConfiguration.set(fullName(project), globals);
      const { path, position } = project;
      return { path, globals, position, targets: [], optional: false, hasDependencies: !!project.dependencies.length };
    });
  }

  assignmentsOf(globals: Properties): Assignments | undefined {
    const escaped = globalValue(globals, CONTENTS);
    if (!escaped) return undefined;
    const assignments = this.byContents.get(escaped) ?? this.byContents.get(unescape(escaped));
    if (assignments) this.byContents.set(escaped, assignments);
    return assignments;
  }
}

/** A solution passes each target to all its projects at once. */
export function solutionStep(wrapper: Project, members: readonly Member[], target: TraversalTarget): WrittenStep {
  const tests = target === 'Test' || target === 'VSTest';
  if (target === 'Build' && globalValue(wrapper.globals, 'RuntimeIdentifier')) {
    const message =
      'A solution cannot be built for one runtime (dotnet refuses with NETSDK1134). Name a project or a traversal file, or set RuntimeIdentifier in the projects.';
    throw new InputError(GRAPH.solutionWithRuntime, message, { file: wrapper.path });
  }
  return {
    first: tests && !isTrue(wrapper.property('VSTestNoBuild')) ? ['Build'] : [],
    batches: [{ members: target === 'Clean' ? members.toReversed() : members, parallel: true }],
    onError: 'stop',
    stopOnFirstFailure: false,
    skipNonexistentTargets: tests,
    hooks: solutionHooks(wrapper, target),
  };
}

function chooseConfiguration(solution: Solution, wrapper: Project): string {
  const fallback = defaultConfiguration(solution);
  const wanted = fullName({
    configuration: wrapper.property('Configuration') || fallback.configuration,
    platform: wrapper.property('Platform') || fallback.platform,
  });
  const known = solution.configurations.map(fullName);
  const found = known.some((name) => name.toLowerCase() === wanted.toLowerCase());
  if (found || !known.length || isTrue(wrapper.property('SkipInvalidConfigurations'))) return wanted;
  const message = `The solution has no configuration "${wanted}". Choose one of ${known.join(', ')} with -c and -p:Platform.`;
  throw new InputError(GRAPH.noSuchConfiguration, message, { file: solution.path });
}

function assign(projects: readonly ConfiguredProject[]): Assignments {
  const assignments = new Map(
    projects.map((project) => {
      const { path, configuration, platform, builds } = project;
      const dependencies: Assignment['dependencies'][number][] = [];
      const globals = configurationProperties(project);
      return [pathKey(path), { path, configuration, platform, builds, globals, dependencies }];
    }),
  );
  for (const project of projects) {
    for (const { path, position } of project.dependencies) {
      const to = assignments.get(pathKey(path));
      if (to) assignments.get(pathKey(project.path))?.dependencies.push({ to, position });
    }
  }
  return assignments;
}
