import { displayPath } from '../../diagnostics/format.js';
import type { Graph, ListedProject, Selection } from '../../graph/model.js';
import { shortName } from '../task-wording.js';
import type { GraphView, ViewSkip, ViewTraversal } from './model.js';

function traversalsOf(projects: readonly ListedProject[], cwd: string): ViewTraversal[] {
  const parents = new Map<string, string | undefined>();
  for (const { traversals } of projects) {
    traversals.forEach((path, index) => {
      if (!parents.has(path)) parents.set(path, traversals[index - 1]);
    });
  }
  return [...parents].map(([path, parent]) => ({
    path: displayPath(path, cwd),
    parent: parent && displayPath(parent, cwd),
  }));
}

/** Short names where they are unique, and paths where not. */
function namesOf(graph: Graph, projects: readonly ListedProject[], cwd: string): (path: string) => string {
  const names = new Map(graph.skipped.map(({ path }) => [path, shortName(path, 'project')]));
  for (const { path, kind } of projects) names.set(path, shortName(path, kind));
  const uses = new Map<string, number>();
  for (const name of names.values()) uses.set(name, (uses.get(name) ?? 0) + 1);
  return (path) => {
    const name = names.get(path) ?? '';
    return uses.get(name) === 1 ? name : displayPath(path, cwd);
  };
}

function skipsOf(graph: Graph, nameOf: (path: string) => string, cwd: string): ViewSkip[] {
  const skips = new Map<string, ViewSkip>();
  for (const node of graph.nodes) {
    for (const { path, reason } of node.kind === 'traversal' ? node.skipped : []) {
      const traversal = displayPath(node.path, cwd);
      if (!skips.has(path)) skips.set(path, { path: displayPath(path, cwd), name: nameOf(path), reason, traversal });
    }
  }
  return [...skips.values()];
}

export function viewOf(
  graph: Graph,
  projects: readonly ListedProject[],
  affected: Selection | undefined,
  cwd: string,
): GraphView {
  const shown = new Map(projects.map(({ path }) => [path, displayPath(path, cwd)]));
  const nameOf = namesOf(graph, projects, cwd);
  return {
    version: 1,
    entry: displayPath(graph.entry.path, cwd),
    traversals: traversalsOf(projects, cwd),
    projects: projects.map(({ path, kind, references, frameworks, traversals }) => {
      const traversal = traversals.at(-1);
      return {
        path: displayPath(path, cwd),
        name: nameOf(path),
        kind,
        // A shard leaves out what its projects need.
        references: references.flatMap((reference) => shown.get(reference) ?? []),
        frameworks,
        traversal: traversal && displayPath(traversal, cwd),
        affected: affected?.paths.get(path),
      };
    }),
    skipped: skipsOf(graph, nameOf, cwd),
  };
}
