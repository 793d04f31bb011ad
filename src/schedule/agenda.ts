import { postOrder } from '../graph/order.js';
import { type Task, tasksOf } from '../plan/task.js';

/** For a task that has never run. Only its size relative to measured times matters. */
const USUAL_MS = 500;

/** The tasks known so far, each with the length of the longest path from it to the end of the run. */
export class Agenda {
  private readonly seen = new Set<Task>();
  private readonly priorities = new Map<Task, number>();
  private readonly parents = new Map<Task, Task>();

  constructor(private readonly expectedMs: (task: Task) => number | undefined) {}

  /** Adds what `asker` needs, and all that this needs in turn. Gives the tasks that are new, dependencies first. */
  admit(tasks: readonly Task[], asker?: Task): Task[] {
    const added = postOrder(tasks, childrenOf, this.seen);
    if (asker) for (const task of tasks) this.raise(task, asker);
    for (const task of added.toReversed()) for (const child of childrenOf(task)) this.raise(child, task);
    return added;
  }

  priorityOf(task: Task): number {
    // Questions go first, since the task that asked is parked until it has the answer.
    if (task.question) return Number.MAX_SAFE_INTEGER;
    return (this.priorities.get(task) ?? 0) + (task.acts ? (this.expectedMs(task) ?? USUAL_MS) : 0);
  }

  /** One of the tasks that wait for it. */
  parentOf(task: Task): Task | undefined {
    return this.parents.get(task);
  }

  all(): Iterable<Task> {
    return this.seen;
  }

  /** A task is at least as urgent as any that waits for it. */
  private raise(task: Task, parent: Task): void {
    if (!this.parents.has(task)) this.parents.set(task, parent);
    if (!parent.question) this.priorities.set(task, Math.max(this.priorities.get(task) ?? 0, this.priorityOf(parent)));
  }
}

function childrenOf(task: Task): Task[] {
  return tasksOf([...task.stages, ...(task.expected ?? [])]);
}
