import type { Graph, Node, Selection } from '../graph/model.js';
import { membersOf, postOrder, successorsOf } from '../graph/order.js';
import { type Planner, traversalTargetOf } from './planner.js';
import { prerequisites, type Stage, type Task } from './task.js';

export interface Request {
  /** What is asked of the entry; none where the restore is all. */
  readonly targets: readonly string[] | undefined;
  readonly restore: boolean;
  readonly selection?: Selection;
}

/** The task that stands for a whole command: the restore, and then the entry's targets. */
export function rootTask(graph: Graph, planner: Planner, { targets, restore, selection }: Request): Task {
  const { entry } = graph;
  const common = { node: entry, targets: [], optional: false };
  const stages: Stage[] = [];
  if (restore)
    stages.push(prerequisites([{ ...common, id: `${entry.id} (restore)`, verb: 'restore', acts: true, stages: [] }]));
  if (targets) {
    const target = traversalTargetOf(targets);
    const builds = target === 'Build' || target === 'Rebuild' || target === 'Test';
    const built = builds ? unlisted(graph, selection) : [];
    // A traversal builds before it tests, and dotnet does the same for a single project.
    if (target === 'Test' && entry.kind === 'project' && entry.common) built.push(entry);
    const first = built
      .filter((node) => planner.includes(node, []))
      .map((node) => planner.task(node, target === 'Rebuild' ? targets : []));
    const own = planner.includes(entry, targets) ? [planner.task(entry, targets)] : [];
    const together = target === 'Test' ? [first, own] : [[...first, ...own]];
    for (const tasks of together) stages.push({ ...prerequisites(tasks), required: false });
  }
  return { ...common, id: `${entry.id} (all)`, verb: 'all', acts: false, stages };
}

/** What is selected, though only the reference of another project leads to it. */
function unlisted(graph: Graph, selection: Selection | undefined): Node[] {
  if (!selection) return [];
  const members = graph.nodes.flatMap((node) => (node.kind === 'traversal' ? membersOf(node) : []));
  const listed = new Set([graph.entry.path, ...members.map((edge) => edge.to.path)]);
  return graph.nodes.filter(({ kind, path }) => kind !== 'traversal' && selection.paths.has(path) && !listed.has(path));
}

/** The selection and all that it needs, dependencies first. */
export function nodesInPlay(graph: Graph, selection: Selection | undefined): readonly Node[] {
  if (!selection) return graph.nodes;
  const chosen = graph.nodes.filter((node) => node.kind !== 'traversal' && selection.paths.has(node.path));
  return [...postOrder(chosen, successorsOf), ...graph.nodes.filter((node) => node.kind === 'traversal')];
}
