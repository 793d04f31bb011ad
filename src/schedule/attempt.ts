import type { Task } from '../plan/task.js';
import type { Timing } from './events.js';
import { Cancelled, type TaskContext, type Verdict } from './runner.js';
import type { Locks, Slots } from './slots.js';

/** What an attempt needs of the scheduler. */
export interface Host {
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
    private readonly host: Host,
  ) {
    this.signal = host.signal;
    this.start = host.now();
  }

  async perform<T>(action: () => Promise<T>): Promise<T> {
    if (this.lock) await this.host.locks.take(this.lock);
    this.start = this.host.now();
    try {
      return await action();
    } finally {
      if (this.lock) this.host.locks.give(this.lock);
    }
  }

  async work<T>(reason: string, action: () => Promise<T>): Promise<T> {
    this.lane = await this.host.slots.take(this.host.priorityOf(this.task));
    this.working = true;
    try {
      if (this.signal.aborted) throw new Cancelled();
      if (!this.announced) {
        this.announced = true;
        // The restore's work begins with the questions that it asks.
        if (this.task.verb !== 'restore') this.start = this.host.now();
        this.waitedMs = 0;
        this.host.started(this.task, reason);
      }
      return await action();
    } finally {
      this.working = false;
      this.host.slots.give(this.lane);
    }
  }

  async need(tasks: readonly Task[], onWait?: () => void): Promise<readonly Verdict[]> {
    const known = tasks.flatMap((task) => this.verdictOf(task) ?? []);
    if (known.length === tasks.length) return known;
    const verdicts = this.host.request(this.task, tasks);
    const from = this.host.now();
    onWait?.();
    if (this.working) this.host.slots.give(this.lane);
    if (this.lock) this.host.locks.give(this.lock);
    try {
      return await verdicts;
    } finally {
      if (this.lock) await this.host.locks.take(this.lock);
      // Ahead of all else, since it keeps a worker's memory, and its dependants, waiting.
      if (this.working) this.lane = await this.host.slots.take(Infinity);
      if (this.task.verb !== 'restore') this.waitedMs += this.host.now() - from;
    }
  }

  verdictOf(task: Task): Verdict | undefined {
    return this.host.verdictOf(task);
  }

  /** Time spent waiting for other tasks is theirs, so the span is moved to end when the task did. */
  timing(): Timing {
    const start = this.start + this.waitedMs;
    return { start: Math.round(start), ms: Math.round(this.host.now() - start), lane: this.lane };
  }
}
