import type { Task } from '../plan/task.js';
import type { Outcome } from './events.js';

/** What the scheduler needs from the outside world. */
export interface Runner {
  /** Called once the task's stages have passed. It holds no slot until it calls `work`. */
  run(task: Task, context: TaskContext): Promise<Outcome>;
  /** Tasks that give the same name never run at the same time. */
  lockOf(task: Task): string | undefined;
}

/** How a task ended, as those that wait for it see it. */
export interface Verdict {
  /** The root failure, or `cancelled`. None where it passed. */
  readonly failure?: Task | 'cancelled';
  /** None for a task that only passes a verb on. */
  readonly outcome?: Outcome;
}

export interface TaskContext {
  readonly signal: AbortSignal;
  /** Runs `action` in one of the `-m` slots. Rejects with {@link Cancelled} if the run is stopped first. */
  work<T>(reason: string, action: () => Promise<T>): Promise<T>;
  /**
   * Runs tasks that turn out to be needed, giving up the slot meanwhile; `onWait` is called first if it must wait.
   * Rejects with {@link WouldDeadlock} if one of them needs this task.
   */
  need(tasks: readonly Task[], onWait?: () => void): Promise<readonly Verdict[]>;
  /** None while the task has not ended. */
  verdictOf(task: Task): Verdict | undefined;
}

export class Cancelled extends Error {}

export class WouldDeadlock extends Error {
  constructor(readonly needed: Task) {
    super('Tasks wait for each other.');
  }
}
