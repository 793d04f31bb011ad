import type { Task } from '../plan/task.js';
import type { Outcome } from '../schedule/events.js';
import type { TaskContext } from '../schedule/runner.js';
import type { Answers, Description, Done, Observed, Sparing } from './worker/protocol.js';

/** What a task that passed has to tell others, whether it ran now or earlier. */
export interface Product {
  /** Which of the answers are those of the task's own targets. */
  readonly returned: readonly string[];
  /** Which of the targets that are offered to dependants, and `Test`, the project has. */
  readonly defined: readonly string[];
  readonly properties: Readonly<Record<string, string>>;
  /** Large, and seldom needed when nothing runs, so a stored product unpacks it on demand. */
  contents(): Contents;
}

export interface Contents {
  readonly answers: Answers;
  readonly description?: Description;
}

/**
 * How much of another task's result a task depends on: what it shows to dependants (`surface`), that and the contents
 * of its own outputs (`outputs`), or the files that it copied as well (`whole`).
 */
export type Depth = 'surface' | 'outputs' | 'whole';

export interface Need {
  readonly task: Task;
  readonly depth: Depth;
}

export interface Job {
  readonly task: Task;
  /** Finished tasks whose results it builds on. */
  readonly after?: readonly Need[];
  /** Why it must run. */
  readonly reason?: string;
  /** Has targets run whatever the times of their outputs, but for the spared ones. */
  readonly force?: Sparing;
  /** Whether the worker that built the project must run this too. */
  readonly sticky?: boolean;
}

export interface Result {
  readonly outcome: Outcome;
  readonly product?: Product;
  readonly evidence?: Evidence;
}

/** Of a run in MSBuild that passed: what it saw, and the tasks whose results it used. */
export interface Evidence {
  readonly done: Done;
  readonly observed: Observed;
  readonly needs: readonly Need[];
}

/** Runs one task's targets, or its command. The cache is a Builder that wraps another. */
export interface Builder {
  build(job: Job, context: TaskContext): Promise<Result>;
}
