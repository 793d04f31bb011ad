import { USAGE } from '../diagnostics/codes/usage.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import type { Evaluations } from '../graph/evaluations.js';
import { gather, settle } from '../graph/pending.js';
import { usesTraversalSdk } from '../graph/sdks.js';
import type { Project } from '../msbuild/model.js';
import { isSolution } from '../msbuild/solutions/solution.js';
import type { WorkspaceOptions } from '../workspace/model.js';
import { globalsOf } from './arguments/globals.js';
import type { Invocation } from './invocation.js';
import { withWorkspace } from './with-workspace.js';

type Switch = 'PackRelease' | 'PublishRelease';

/** The workspace's options, with `Configuration=Release` for pack and publish where the command line names none. */
export async function withReleaseDefault(invocation: Invocation): Promise<WorkspaceOptions> {
  const { verb, env, typedFlags } = invocation;
  const options = invocation.workspaceOptions();
  if (verb !== 'pack' && verb !== 'publish') return options;
  const typed = globalsOf(verb, typedFlags);
  if (Object.keys(typed).some(isConfiguration)) return options;
  if (env.DOTNET_CLI_DISABLE_PUBLISH_AND_PACK_RELEASE?.toLowerCase() === 'true') return options;

  const name = verb === 'pack' ? 'PackRelease' : 'PublishRelease';
  const release = await withWorkspace(options, ({ loader }) =>
    settle(() => isRelease(loader.evaluations, { ...options, globals: typed }, name)),
  );
  if (!release) return options;
  const others = Object.entries(options.globals).filter(([property]) => !isConfiguration(property));
  return { ...options, globals: { ...Object.fromEntries(others), Configuration: 'Release' } };
}

function isConfiguration(property: string): boolean {
  return property.toLowerCase() === 'configuration';
}

/** As dotnet decides it: by the entry, or by the projects of a solution, which must agree. */
function isRelease(
  evaluations: Evaluations,
  { entry, cwd, framework, ...options }: WorkspaceOptions,
  name: Switch,
): boolean {
  const globals = framework ? { ...options.globals, TargetFramework: framework } : options.globals;
  const paths = isSolution(entry)
    ? evaluations.solution(entry).projects.flatMap(({ path, filteredOut }) => (filteredOut ? [] : path))
    : [entry];
  const projects = paths.filter((path) => /proj$/i.test(path) && !/\.shproj$/i.test(path) && evaluations.exists(path));
  const votes = gather(projects, (path) => [
    { path, vote: evaluations.read(path, globals, (project) => voteOf(project, name)) },
  ]);
  const [yes, no] = (['yes', 'no'] as const).map((wanted) => votes.find(({ vote }) => vote === wanted));
  if (yes && no) {
    const text = `${name} is true in ${displayPath(yes.path, cwd)} and false in ${displayPath(no.path, cwd)}.`;
    throw new InputError(USAGE.releaseConflict, `${text} Make them agree, or pass -c.`, { file: entry });
  }
  return !!yes || votes.every(({ vote }) => vote === 'none');
}

/** The SDK leaves PublishRelease unset for frameworks before .NET 8: alone, those are published in Debug. */
function voteOf(project: Project, name: Switch): 'yes' | 'no' | 'old' | 'none' {
  const value = project.property(name).toLowerCase();
  if (value) return value === 'true' ? 'yes' : 'no';
  return !usesTraversalSdk(project) && project.property('TargetFramework') ? 'old' : 'none';
}
