import type { Task } from '../../plan/task.js';
import type { BuildEvent } from '../../schedule/events.js';

export interface RunningTask {
  readonly task: Task;
  readonly reason: string;
  readonly since: number;
}

/** How far a run has come. Times are those of the caller's clock. */
export class Progress {
  readonly running = new Map<string, RunningTask>();
  done = 0;
  failed = 0;
  private readonly pending = new Map<string, Task>();
  private readonly finished = new Set<string>();
  private readonly expectedMs = new Map<string, number>();
  private slots = 1;

  get total(): number {
    return this.done + this.pending.size;
  }

  handle(event: BuildEvent, now: number): void {
    if (event.kind === 'planned') {
      for (const task of event.tasks) if (!this.finished.has(task.id)) this.pending.set(task.id, task);
      for (const [id, ms] of event.expectedMs) this.expectedMs.set(id, ms);
      this.slots = event.slots;
    } else if (event.kind === 'started') {
      this.running.set(event.task.id, { task: event.task, reason: event.reason, since: now });
    } else if (event.kind === 'finished') {
      this.running.delete(event.task.id);
      this.pending.delete(event.task.id);
      this.finished.add(event.task.id);
      this.done++;
      if (event.outcome.status === 'failed') this.failed++;
    }
  }

  /** The longer of the remaining work spread over the slots, and its longest chain. Zero without an earlier run. */
  remainingMs(now: number): number {
    const chains = new Map<string, number>();
    let work = 0;
    let longest = 0;
    for (const [id, task] of this.pending) {
      const own = Math.max(0, (this.expectedMs.get(id) ?? 0) - (now - (this.running.get(id)?.since ?? now)));
      let before = 0;
      for (const stage of task.stages) for (const { id } of stage.tasks) before = Math.max(before, chains.get(id) ?? 0);
      chains.set(id, before + own);
      work += own;
      longest = Math.max(longest, before + own);
    }
    return Math.max(work / this.slots, longest);
  }
}
