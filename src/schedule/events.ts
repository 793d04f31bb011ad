import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Skip } from '../graph/model.js';
import type { Task } from '../plan/task.js';

export type Status = 'ran' | 'up-to-date' | 'refreshed' | 'cached' | 'skipped' | 'failed' | 'blocked';

export interface TestCase {
  readonly name: string;
  readonly className: string;
  readonly outcome: 'passed' | 'failed' | 'skipped';
  readonly ms: number;
  readonly message?: string;
  readonly stackTrace?: string;
  readonly output?: string;
  /** Where a failure arose. */
  readonly file?: string;
  readonly line?: number;
}

export interface Outcome {
  readonly status: Status;
  /** Why it ran, or did not, as a clause: `src/App/Main.cs changed`. */
  readonly reason: string;
  /** Errors, warnings and messages in the order raised. They arrive together, so tasks never interleave. */
  readonly diagnostics: readonly Diagnostic[];
  /** Of a task that ran a test project. */
  readonly tests?: readonly TestCase[];
  /** Of a blocked task: the root failure. None where the run was cancelled. */
  readonly blockedBy?: Task;
}

/** Times are milliseconds since the run began. */
export interface Timing {
  readonly start: number;
  readonly ms: number;
  /** Which of the `-m` slots it held, from 0. */
  readonly lane: number;
}

export interface Finished extends Timing {
  readonly task: Task;
  readonly outcome: Outcome;
}

export interface RunResult {
  /** 0 success, 1 a failure that nothing excuses, 130 interrupted. */
  readonly exitCode: 0 | 1 | 130;
  readonly ms: number;
  /** Under `--dry-run` nothing ran: `ran`, `cached` and `refreshed` say what would have. */
  readonly dryRun: boolean;
  /** In the order of finishing. A project has several for one verb when it has several frameworks or variants. */
  readonly finished: readonly Finished[];
  readonly skipped: readonly Skip[];
  /** The chain of tasks, each waiting for the one before, that ended last. */
  readonly criticalPath: readonly Finished[];
}

/**
 * Only tasks that act raise events. `planned` comes again when a running build asks for more. `started` comes only
 * when real work begins, so a task that is current or blocked has just `finished`. A task whose node is a traversal,
 * other than the restore, is the user's hooks: show its diagnostics, but give it no entry in a report.
 */
export type BuildEvent =
  | { kind: 'planned'; tasks: readonly Task[]; expectedMs: ReadonlyMap<string, number>; slots: number }
  | { kind: 'skipped'; skip: Skip }
  | { kind: 'started'; task: Task; reason: string }
  | ({ kind: 'finished' } & Finished)
  | { kind: 'notice'; diagnostic: Diagnostic }
  | { kind: 'ended'; result: RunResult };

export type Listener = (event: BuildEvent) => void;

/** What is kept of the last run, for `why`, the graph page and time estimates. Paths are absolute. */
export interface PastTask extends Timing {
  readonly project: string;
  readonly framework?: string;
  readonly verb: string;
  readonly status: Status;
  readonly reason: string;
  readonly critical: boolean;
}
