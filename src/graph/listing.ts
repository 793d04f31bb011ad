import { append } from '../platform/collections.js';
import type { CommandNode, Graph, ListedProject, Node, ProjectNode, Selection } from './model.js';
import { membersOf, postOrder, successorsOf } from './order.js';

/** The projects and commands of a graph, dependencies first; with a selection, only those in it. */
export function listProjects(graph: Graph, selection?: Selection): ListedProject[] {
  const inGraph = new Set(graph.nodes);
  const routes = routesOf(graph, inGraph);
  const byPath = new Map<string, ListedProject>();
  for (const node of graph.nodes) {
    if (node.kind === 'traversal') continue;
    const { path, kind } = node;
    const known = byPath.get(path);
    const references = referencedPaths(node, inGraph).filter((other) => other !== path);
    const frameworks = kind === 'project' ? node.frameworks : [];
    byPath.set(path, {
      path,
      kind,
      references: union(known?.references, references),
      frameworks: union(known?.frameworks, frameworks),
      traversals: routes.get(path) ?? [],
    });
  }
  return postOrder(byPath.keys(), (path) => byPath.get(path)?.references ?? [])
    .map((path) => (!selection || selection.paths.has(path) ? byPath.get(path) : undefined))
    .filter((project) => project !== undefined);
}

function union(known: readonly string[] | undefined, more: readonly string[]): readonly string[] {
  return !known && more.length < 2 ? more : [...new Set(known ? known.concat(more) : more)];
}

/** The selection and all that it needs: what a build of it builds. */
export function withNeeds(graph: Graph, selection: Selection): Selection {
  const paths = new Map(selection.paths);
  for (const { kind, path } of nodesInPlay(graph, selection)) {
    if (kind !== 'traversal' && !paths.has(path)) paths.set(path, ['a selected project needs it']);
  }
  return { paths };
}

/** The selected nodes and all that they need, dependencies first, and then every traversal. */
export function nodesInPlay(graph: Graph, selection: Selection | undefined): readonly Node[] {
  if (!selection) return graph.nodes;
  const inGraph = new Set(graph.nodes);
  const chosen = graph.nodes.filter((node) => node.kind !== 'traversal' && selection.paths.has(node.path));
  const needed = postOrder(chosen, (node) => successorsOf(node).filter((next) => inGraph.has(next)));
  return [...needed, ...graph.nodes.filter((node) => node.kind === 'traversal')];
}

/** By path, the projects that reference it, in the order given. */
export function dependantsOf(projects: readonly ListedProject[]): Map<string, ListedProject[]> {
  const dependants = new Map<string, ListedProject[]>();
  for (const project of projects) for (const needed of project.references) append(dependants, needed, project);
  return dependants;
}

/** A reference to a traversal stands for all that the traversal lists. */
function referencedPaths(node: ProjectNode | CommandNode, inGraph: ReadonlySet<Node>): string[] {
  const through = (next: Node): Node[] => (next.kind === 'traversal' ? successorsOf(next) : []);
  const direct = node.references.filter(({ transitive }) => !transitive).map(({ to }) => to);
  return (direct.some(({ kind }) => kind === 'traversal') ? postOrder(direct, through) : direct)
    .filter((next) => next.kind !== 'traversal' && inGraph.has(next))
    .map((next) => next.path);
}

/** For each path, the shortest chain of traversals that lists it. */
function routesOf({ entry }: Graph, inGraph: ReadonlySet<Node>): Map<string, readonly string[]> {
  const routes = new Map<string, readonly string[]>();
  const above = new Map<Node, readonly string[]>([[entry, []]]);
  for (const [node, outer] of above) {
    if (node.kind !== 'traversal') continue;
    const route = [...outer, node.path];
    for (const { to } of membersOf(node)) {
      if (!inGraph.has(to) || above.has(to)) continue;
      if (to.kind === 'traversal') above.set(to, route);
      else if (!routes.has(to.path)) routes.set(to.path, route);
    }
  }
  return routes;
}
