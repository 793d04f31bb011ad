import type { Task } from '../plan/task.js';
import type { Timing } from './events.js';
import { Cancelled, type TaskContext, type Verdict } from './runner.js';
import type { Locks, Slots } from './slots.js';

/** What an attempt needs of the scheduler. */
export interface Supervisor {
  readonly signal: AbortSignal;
  readonly slots: Slots;
  readonly locks: Locks;
  now(): number;
  priorityOf(task: Task): number;
  verdictOf(task: Task): Verdict | undefined;
  started(task: Task, reason: string): void;
  /** Starts the tasks, or throws `WouldDeadlock`. */
  request(asker: Task, tasks: readonly Task[]): Promise<readonly Verdict[]>;
}

/** One run of one task. It holds the task's lock, and a slot while it works, and lets go of both while it waits. */
export class Attempt implements TaskContext {
  readonly signal: AbortSignal;
  private start: number;
  private waitedMs = 0;
  private lane = 0;
  private working = false;
  private announced = false;

  constructor(
    private readonly task: Task,
    private readonly lock: string | undefined,
    private readonly supervisor: Supervisor,
  ) {
    this.signal = supervisor.signal;
    this.start = supervisor.now();
  }

  async perform<T>(action: () => Promise<T>): Promise<T> {
    if (this.lock) await this.supervisor.locks.take(this.lock);
    this.start = this.supervisor.now();
    try {
      return await action();
    } finally {
      if (this.lock) this.supervisor.locks.give(this.lock);
    }
  }

  async work<T>(reason: string, action: () => Promise<T>): Promise<T> {
    this.lane = await this.supervisor.slots.take(this.supervisor.priorityOf(this.task));
    this.working = true;
    try {
      if (this.signal.aborted) throw new Cancelled();
      if (!this.announced) {
        this.announced = true;
        // The restore's work begins with the questions that it asks.
        if (this.task.verb !== 'restore') this.start = this.supervisor.now();
        this.waitedMs = 0;
        this.supervisor.started(this.task, reason);
      }
      return await action();
    } finally {
      this.working = false;
      this.supervisor.slots.give(this.lane);
    }
  }

  async need(tasks: readonly Task[], onWait?: () => void): Promise<readonly Verdict[]> {
    const known = tasks.flatMap((task) => this.verdictOf(task) ?? []);
    if (known.length === tasks.length) return known;
    const verdicts = this.supervisor.request(this.task, tasks);
    const from = this.supervisor.now();
    onWait?.();
    if (this.working) this.supervisor.slots.give(this.lane);
    if (this.lock) this.supervisor.locks.give(this.lock);
    try {
      return await verdicts;
    } finally {
      if (this.lock) await this.supervisor.locks.take(this.lock);
      // A parked task goes before any new one, since it holds memory in a worker.
      if (this.working) this.lane = await this.supervisor.slots.take(Infinity);
      if (this.task.verb !== 'restore') this.waitedMs += this.supervisor.now() - from;
    }
  }

  verdictOf(task: Task): Verdict | undefined {
    return this.supervisor.verdictOf(task);
  }

  /** Leaves out the time spent waiting for other tasks, by moving the start later. */
  timing(): Timing {
    const start = this.start + this.waitedMs;
    return { start: Math.round(start), ms: Math.round(this.supervisor.now() - start), lane: this.lane };
  }
}
