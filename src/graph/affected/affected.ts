import { dirname } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import { dependantsOf } from '../listing.js';
import type { Graph, ListedProject } from '../model.js';
import { gather, settle } from '../pending.js';
import type { SelectionContext } from '../selection.js';
import { Changes } from './changes.js';
import { type Change, type Difference, differenceFrom, rootChange } from './git.js';
import { followLinks } from './links.js';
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
  const reported = await differenceFrom(base, dirname(graph.entry.path), context.env);
  if (!reported.changes.length) return new Map();
  const { reached, calls } = await causes(graph, followLinks(reported), context);
  const show = (path: string): string => displayPath(path, context.cwd);
  const chains = new Map<string, readonly string[]>();
  for (const [path, cause] of reached) {
    const change = rootChange(cause);
    const first = `${show(change.path)} ${WORDING[change.kind]}`;
    chains.set(path, change.path === path ? [first] : [first, `it reaches ${show(path)}`]);
  }
  const dependants = dependantsOf(
    projects.map((project) => ({
      ...project,
      references: [...project.references, ...(calls.get(project.path) ?? [])],
    })),
  );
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

interface Causes {
  /** For each project that a change reaches directly, one such change. */
  readonly reached: ReadonlyMap<string, Change>;
  readonly calls: DirectChanges['calls'];
}

async function causes(graph: Graph, difference: Difference, context: SelectionContext): Promise<Causes> {
  const { evaluations } = context.loader;
  const changes = new Changes(difference.changes);
  const settings = new SettingsFiles(changes, evaluations.evaluator.disk, graph, context.cwd);
  const versions = new Map<Change, ReadonlySet<string>>();
  for (const change of changes.named('directory.packages.props')) {
    const ids =
      change.kind === 'changed' &&
      !change.folder &&
      changedVersions(change.path, await difference.before(rootChange(change).path));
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
  if (leaves.every(({ path }) => found.has(path))) return { reached: found, calls: direct.calls };
  for (const [{ kind, path }, change] of await relisted(graph, changes, difference, context)) {
    if (kind !== 'traversal' && !found.has(path)) found.set(path, change);
  }
  return { reached: found, calls: direct.calls };
}
