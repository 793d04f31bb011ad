import { dirname } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import { dependantsOf } from '../listing.js';
import type { Graph, ListedProject } from '../model.js';
import { gather, settle } from '../pending.js';
import type { SelectionContext } from '../selection.js';
import { Changes } from './changes.js';
import { type Change, type Difference, differenceFrom } from './git.js';
import { relisted } from './listings.js';
import { changedVersions } from './packages.js';
import { DirectChanges } from './projects.js';
import { SettingsFiles } from './settings.js';

const WORDING = { added: 'was added', changed: 'changed', deleted: 'was deleted' } as const;

/** The projects that the changes since `base` can reach, each with the shortest chain from a changed file to it. */
export async function affectedProjects(
  graph: Graph,
  projects: readonly ListedProject[],
  base: string | undefined,
  context: SelectionContext,
): Promise<Map<string, readonly string[]>> {
  const difference = await differenceFrom(base, dirname(graph.entry.path), context.env);
  const show = (path: string): string => displayPath(path, context.cwd);
  const chains = new Map<string, readonly string[]>();
  for (const [path, change] of await causes(graph, difference, context)) {
    const first = `${show(change.path)} ${WORDING[change.kind]}`;
    chains.set(path, change.path === path ? [first] : [first, `it reaches ${show(path)}`]);
  }
  const dependants = dependantsOf(projects);
  // The loop also meets the chains that it adds, which makes the search breadth-first.
  for (const [path, chain] of chains) {
    for (const { path: dependant, kind } of dependants.get(path) ?? []) {
      if (chains.has(dependant)) continue;
      chains.set(dependant, [
        ...chain,
        `${show(dependant)} ${kind === 'command' ? 'comes after' : 'references'} ${show(path)}`,
      ]);
    }
  }
  return chains;
}

/** For each project that a change reaches directly, one such change. */
async function causes(graph: Graph, difference: Difference, context: SelectionContext): Promise<Map<string, Change>> {
  if (!difference.changes.length) return new Map();
  const { evaluations } = context.loader;
  const changes = new Changes(difference.changes);
  const settings = new SettingsFiles(changes, evaluations.evaluator.disk, graph, context.cwd);
  const versions = new Map<Change, ReadonlySet<string>>();
  for (const change of changes.named('directory.packages.props')) {
    const ids = change.kind === 'changed' && changedVersions(change.path, await difference.before(change.path));
    if (ids) versions.set(change, ids);
  }
  const direct = new DirectChanges({ graph, evaluations, changes, settings, versions });
  const leaves = graph.nodes.filter((node) => node.kind !== 'traversal');
  const found = new Map(
    await settle(() =>
      gather(leaves, (node) => {
        const change = direct.of(node);
        return change ? [[node.path, change] as const] : [];
      }),
    ),
  );
  if (leaves.every(({ path }) => found.has(path))) return found;
  for (const [{ kind, path }, change] of await relisted(graph, changes, difference, context)) {
    if (kind !== 'traversal' && !found.has(path)) found.set(path, change);
  }
  return found;
}
