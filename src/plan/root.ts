import type { Graph, Node, Selection } from '../graph/model.js';
import { membersOf } from '../graph/order.js';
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
  const restoring: Task = { ...common, id: `${entry.id} (restore)`, verb: 'restore', acts: true, stages: [] };
  const phases = targets ? phasesOf(graph, planner, targets, selection) : [];
  const stages: Stage[] = [
    ...(restore ? [prerequisites([restoring])] : []),
    ...phases.map((tasks) => ({ ...prerequisites(tasks), required: false })),
  ];
  return { ...common, id: `${entry.id} (all)`, verb: 'all', acts: false, stages };
}

/** The entry's own task, with the builds that it would not ask for. Tests come after those. */
function phasesOf(graph: Graph, planner: Planner, targets: readonly string[], selection?: Selection): Task[][] {
  const { entry } = graph;
  const target = traversalTargetOf(targets);
  const toBuild = target === 'Build' || target === 'Rebuild' || target === 'Test' ? unlisted(graph, selection) : [];
  // A traversal builds before it tests, and dotnet does the same for a single project.
  if (target === 'Test' && entry.kind === 'project' && entry.common) toBuild.push(entry);
  const builds = toBuild
    .filter((node) => planner.includes(node, []))
    .map((node) => planner.task(node, target === 'Rebuild' ? targets : []));
  const own = planner.includes(entry, targets) ? [planner.task(entry, targets)] : [];
  return target === 'Test' ? [builds, own] : [[...builds, ...own]];
}

/** What is selected, though only the reference of another project leads to it. */
function unlisted(graph: Graph, selection: Selection | undefined): Node[] {
  if (!selection) return [];
  const members = graph.nodes.flatMap((node) => (node.kind === 'traversal' ? membersOf(node) : []));
  const listed = new Set([graph.entry.path, ...members.map((edge) => edge.to.path)]);
  return graph.nodes.filter(({ kind, path }) => kind !== 'traversal' && selection.paths.has(path) && !listed.has(path));
}
