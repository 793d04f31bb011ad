import {
  type Edge,
  type Node,
  type ProjectNode,
  type Selection,
  type Step,
  TRAVERSAL_TARGETS,
  type TraversalNode,
  type TraversalTarget,
} from '../graph/model.js';
import { prerequisites, type Stage, type Task } from './task.js';

export interface PlanOptions {
  readonly selection?: Selection;
  /** False under `--no-build`. */
  readonly build: boolean;
  /** False where MSBuild is not to run, and what a hooked traversal lists must be taken as it stands. */
  readonly hooks: boolean;
}

/** The target that a traversal would pass on for this request, if it is one of those. No target means Build. */
export function traversalTargetOf(targets: readonly string[]): TraversalTarget | undefined {
  if (targets.length > 1) return undefined;
  const name = targets[0]?.toLowerCase() ?? 'build';
  return TRAVERSAL_TARGETS.find((target) => target.toLowerCase() === name);
}

/** Makes the one task for each node and request. Stages are made on first use, so a deep chain needs no deep stack. */
export class Planner {
  private readonly tasks = new Map<string, Task>();

  constructor(private readonly options: PlanOptions) {}

  /** `verb` is what reports call the task, where its targets do not say. */
  task(node: Node, requested: readonly string[], optional = false, verb?: string): Task {
    const target = traversalTargetOf(requested);
    // Build and the default targets are one task, except in a script, whose default targets may be any.
    const targets = target === 'Build' && (node.kind !== 'project' || node.common) ? [] : requested;
    const id = taskId(node.id, targets);
    const known = this.tasks.get(id);
    if (known) return known;

    const step = node.kind === 'traversal' && target ? node.steps.get(target) : undefined;
    // A traversal without hooks only lists other tasks, and a project's Rebuild is its Clean and then its Build.
    const passesOn = step ? !(step.hooked && this.options.hooks) : target === 'Rebuild' && !isScript(node);
    const listed = lazily(() => (node.kind === 'traversal' && step ? this.stagesOfStep(node, step, target) : []));
    const own = lazily(() => this.stagesOf(node, target, verb));
    const task: Task = {
      id,
      node,
      verb: verb ?? (target && target !== 'VSTest' ? target.toLowerCase() : requested.join(';')),
      targets,
      optional,
      acts: !passesOn,
      get stages() {
        return step && passesOn ? listed() : own();
      },
      get expected() {
        return passesOn ? [] : listed();
      },
    };
    this.tasks.set(id, task);
    return task;
  }

  /** The task, if the plan has it already. */
  find(node: string, targets: readonly string[] = []): Task | undefined {
    return this.tasks.get(taskId(node, targets));
  }

  /** Whether a traversal passes the request on to this member. */
  includes(member: Node, targets: readonly string[]): boolean {
    if (!this.options.build && traversalTargetOf(targets) === 'Build') return false;
    return member.kind === 'traversal' || (this.options.selection?.paths.has(member.path) ?? true);
  }

  /** What comes before the task's own work. */
  private stagesOf(node: Node, target: TraversalTarget | undefined, verb: string | undefined): Stage[] {
    if (node.kind === 'traversal') return this.commandsOf(node, target);
    if (target === 'Rebuild' && !isScript(node))
      return [['Clean'], []].map((each) => prerequisites([this.task(node, each)]));
    if (target !== 'Build' && verb !== 'build' && node.kind === 'project') return [];
    if (!this.options.build || target === 'Clean') return [];
    const references = node.references.map((edge) => this.taskOf(edge, 'Build', false));
    return [prerequisites(node.kind === 'project' ? [...references, ...this.innerBuilds(node, target)] : references)];
  }

  /** Where the outer build has something to do first, MSBuild asks for the inner builds when it is ready. */
  private innerBuilds(node: ProjectNode, target: TraversalTarget | undefined): Task[] {
    const waits = target === 'Build' && !(node.preparesInner && this.options.hooks);
    return waits ? node.inner.map((inner) => this.task(inner, [])) : [];
  }

  /** What a traversal does for one target: its earlier phases, then its batches of members. */
  private stagesOfStep(node: TraversalNode, step: Step, target: TraversalTarget = 'Build'): Stage[] {
    const first = step.first
      .filter((earlier) => this.includes(node, [earlier]))
      .map((earlier): Stage => {
        const onError = node.steps.get(earlier)?.onError === 'continue' ? 'continue' : 'stop';
        return { tasks: [this.task(node, [earlier])], serial: true, stopOnFirstFailure: true, onError };
      });
    const batches = step.batches.map(({ edges, parallel }): Stage => ({
      tasks: edges
        .filter((edge) => this.includes(edge.to, [target]))
        .map((edge) => this.taskOf(edge, target, step.skipNonexistentTargets)),
      serial: !parallel,
      stopOnFirstFailure: step.stopOnFirstFailure,
      onError: step.onError,
    }));
    return [...first, ...batches];
  }

  /** MSBuild knows nothing of commands, so those of a traversal that it runs come before it. */
  private commandsOf(node: TraversalNode, target: TraversalTarget | undefined): Stage[] {
    const step = target && node.steps.get(target);
    if (!step) return [];
    const stages = [...step.first, target].flatMap((each) => {
      const own = node.steps.get(each);
      return own ? this.stagesOfStep(node, { ...own, first: [] }, each) : [];
    });
    return stages.map((stage) => ({ ...stage, tasks: stage.tasks.filter((task) => task.node.kind === 'command') }));
  }

  private taskOf({ to, targets }: Edge, target: TraversalTarget, optional: boolean): Task {
    if (targets.length)
      return this.task(to, targets, optional, traversalTargetOf(targets) ? undefined : target.toLowerCase());
    return this.task(to, target === 'Build' ? [] : [target], optional);
  }
}

function taskId(node: string, targets: readonly string[]): string {
  return `${node} ${targets.join(';').toLowerCase()}`;
}

/** A project without MSBuild's common targets, whose Build and Rebuild may mean anything. */
function isScript(node: Node): boolean {
  return node.kind === 'project' && !node.common;
}

function lazily<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
