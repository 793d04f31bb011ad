import type { Environment } from '../platform/environment.js';
import { listProjects } from './listing.js';
import type { GraphLoader } from './loader.js';
import type { Graph, ListedProject, Selection, SelectionOptions } from './model.js';
import { shardOf } from './selection/shards.js';

export interface SelectionContext {
  /** The one that loaded the graph. */
  readonly loader: GraphLoader;
  readonly cwd: string;
  readonly env: Environment;
}

type Reasons = Map<string, readonly string[]>;

/** Each option narrows what the one before it left; the shard is cut last. Nothing where no option is given. */
export async function select(
  graph: Graph,
  options: SelectionOptions,
  context: SelectionContext,
): Promise<Selection | undefined> {
  const { affected, shard } = options;
  const byName = options.projects.length > 0 || options.excludes.length > 0;
  if (!byName && !affected && !shard) return undefined;
  const projects = listProjects(graph);
  let paths: Reasons = new Map(projects.map(({ path }) => [path, []]));
  if (byName) paths = await named(graph, projects, options, context.cwd);
  if (affected) {
    const { affectedProjects } = await import('./affected/affected.js');
    const chains = await affectedProjects(graph, projects, affected.base, context);
    paths = new Map([...chains].filter(([path]) => paths.has(path)));
  }
  if (shard) {
    const reason = `it is in shard ${shard.index}/${shard.count}`;
    paths = new Map(shardOf(projects, paths, shard).map((path) => [path, [...(paths.get(path) ?? []), reason]]));
  }
  return { paths };
}

async function named(
  graph: Graph,
  projects: readonly ListedProject[],
  options: SelectionOptions,
  cwd: string,
): Promise<Reasons> {
  const { matchFlag } = await import('./selection/patterns.js');
  const among = { graph, projects, cwd };
  const paths: Reasons = new Map();
  for (const pattern of options.projects) {
    for (const { path } of matchFlag('--project', pattern, among)) paths.set(path, [`it matches --project ${pattern}`]);
  }
  if (!options.projects.length) {
    // One that no traversal lists is wanted only while a project needs it, unless a change reaches it.
    const wanted = projects.filter(
      ({ path, traversals }) => options.affected || traversals.length || path === graph.entry.path,
    );
    for (const { path } of wanted) paths.set(path, ['it matches no --exclude']);
  }
  for (const pattern of options.excludes) {
    for (const { path } of matchFlag('--exclude', pattern, among)) paths.delete(path);
  }
  return paths;
}
