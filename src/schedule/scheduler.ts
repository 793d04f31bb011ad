import { setMaxListeners } from 'node:events';
import { postOrder } from '../graph/order.js';
import { type Stage, type Task, tasksOf } from '../plan/task.js';
import { elapsedMs } from '../platform/clock.js';
import { Agenda } from './agenda.js';
import { Attempt, type Supervisor } from './attempt.js';
import { latest, type Link, pathTo } from './critical-path.js';
import type { Finished, Listener, Outcome, Timing } from './events.js';
import { blockedBy, skipped } from './outcomes.js';
import { Cancelled, type Runner, type Verdict, WouldDeadlock } from './runner.js';
import { Locks, Slots } from './slots.js';

export interface ScheduleOptions {
  readonly slots: number;
  readonly onFailure: 'default' | 'keep-going' | 'fail-fast';
  readonly signal: AbortSignal;
  readonly listener: Listener;
  readonly expectedMs: (task: Task) => number | undefined;
  /** Called when the scheduler itself cancels the run: under `--fail-fast`, or after the runner has thrown. */
  readonly onFailFast?: () => void;
}

export interface Schedule {
  readonly passed: boolean;
  readonly finished: readonly Finished[];
  readonly criticalPath: readonly Finished[];
}

interface Ending extends Verdict {
  /** The end of the longest chain that led here. */
  readonly last?: Link;
}

/** What a task inherits from the first to ask for it. */
interface Caller {
  readonly last?: Link;
  /** Whether ContinueOnError excuses a failure here. */
  readonly excused: boolean;
}

/** Runs `root` and all that it needs, each task once. If the runner throws, so does this, once the rest has stopped. */
export function schedule(root: Task, runner: Runner, options: ScheduleOptions): Promise<Schedule> {
  return new Scheduler(runner, options).run(root);
}

class Scheduler implements Supervisor {
  readonly signal: AbortSignal;
  readonly slots: Slots;
  readonly locks = new Locks();
  private readonly began = elapsedMs();
  private readonly failFast = new AbortController();
  private readonly agenda: Agenda;
  private readonly pending = new Map<Task, Promise<Ending>>();
  private readonly endings = new Map<Task, Ending>();
  private readonly callers = new Map<Task, Caller>();
  /** What running tasks have asked for, beyond their stages. */
  private readonly requests = new Map<Task, readonly Task[]>();
  private readonly finished: Finished[] = [];
  private firstFailure?: Task;
  private fault?: { readonly thrown: unknown };

  constructor(
    private readonly runner: Runner,
    private readonly options: ScheduleOptions,
  ) {
    this.signal = AbortSignal.any([options.signal, this.failFast.signal]);
    // Each running task listens, and Node warns of a leak beyond ten.
    setMaxListeners(0, this.signal);
    this.failFast.signal.addEventListener('abort', () => options.onFailFast?.());
    this.slots = new Slots(options.slots);
    this.agenda = new Agenda(options.expectedMs);
  }

  async run(root: Task): Promise<Schedule> {
    this.admit([root]);
    const { failure, last } = await this.settle(root, { excused: false });
    // A task whose worker died may have left what it asked for running.
    while (this.endings.size < this.pending.size) await Promise.all(this.pending.values());
    if (this.fault) throw this.fault.thrown;
    this.blockTheRest();
    return { passed: !failure, finished: this.finished, criticalPath: pathTo(last) };
  }

  now(): number {
    return elapsedMs() - this.began;
  }

  priorityOf(task: Task): number {
    return this.agenda.priorityOf(task);
  }

  verdictOf(task: Task): Verdict | undefined {
    return this.endings.get(task);
  }

  started(task: Task, reason: string): void {
    if (!task.question) this.options.listener({ kind: 'started', task, reason });
  }

  /** A request is circular if `asker` is among all that the requested tasks still wait for. */
  request(asker: Task, tasks: readonly Task[]): Promise<readonly Verdict[]> {
    const awaited = (task: Task): readonly Task[] =>
      this.endings.has(task) ? [] : [...tasksOf(task.stages), ...(this.requests.get(task) ?? [])];
    const reached = new Set<Task>();
    const circular = tasks.find((task) => postOrder([task], awaited, reached).includes(asker));
    if (circular) throw new WouldDeadlock(circular);
    this.admit(tasks, asker);
    this.requests.set(asker, tasks);
    const caller = this.callers.get(asker) ?? { excused: false };
    return Promise.all(tasks.map((task) => this.settle(task, caller))).then((endings) => {
      this.requests.delete(asker);
      this.callers.set(asker, { ...caller, last: latest(endings, caller.last) });
      return endings;
    });
  }

  private admit(tasks: readonly Task[], asker?: Task): void {
    const shown = this.agenda.admit(tasks, asker).filter(isShown);
    if (asker && !shown.length) return;
    const expectedMs = new Map<string, number>();
    for (const task of shown) {
      const ms = this.options.expectedMs(task);
      if (ms !== undefined) expectedMs.set(task.id, ms);
    }
    this.options.listener({ kind: 'planned', tasks: shown, expectedMs, slots: this.options.slots });
  }

  /** Starts a task unless it has been started, and gives its end. */
  private settle(task: Task, caller: Caller): Promise<Ending> {
    let ending = this.pending.get(task);
    if (!ending) {
      // Starting from a fresh turn keeps the stack flat, however long the chain.
      ending = Promise.resolve().then(async () => {
        const ended = await this.execute(task, caller);
        this.endings.set(task, ended);
        return ended;
      });
      this.pending.set(task, ending);
    }
    return ending;
  }

  private async execute(task: Task, caller: Caller): Promise<Ending> {
    let { last } = caller;
    let failure: Verdict['failure'];
    for (const stage of task.stages) {
      const endings = await this.runStage(stage, { last, excused: caller.excused || stage.onError === 'excuse' });
      last = latest(endings, last);
      const failed = endings.find((ending) => ending.failure)?.failure;
      if (!failed || (stage.onError === 'excuse' && !this.signal.aborted)) continue;
      failure ??= failed;
      const goesOn = stage.onError === 'continue' || (this.options.onFailure === 'keep-going' && !stage.required);
      if (goesOn && !this.signal.aborted) continue;
      return task.acts ? this.finish(task, blockedBy(failure), this.instant(), { ...caller, last }) : { failure, last };
    }
    if (!task.acts) return { failure, last };
    const ending = await this.act(task, { ...caller, last });
    return { ...ending, failure: failure ?? ending.failure };
  }

  private async runStage(stage: Stage, caller: Caller): Promise<Ending[]> {
    if (!stage.serial) return Promise.all(stage.tasks.map((task) => this.settle(task, caller)));
    const endings: Ending[] = [];
    let { last } = caller;
    for (const task of stage.tasks) {
      const ending = await this.settle(task, { ...caller, last });
      endings.push(ending);
      last = latest([ending], last);
      if (ending.failure && stage.stopOnFirstFailure && this.options.onFailure !== 'keep-going') break;
    }
    return endings;
  }

  private async act(task: Task, caller: Caller): Promise<Ending> {
    this.callers.set(task, caller);
    const attempt = new Attempt(task, this.runner.lockOf(task), this);
    const outcome = await attempt
      .perform(async () => (this.signal.aborted ? blockedBy('cancelled') : this.runner.run(task, attempt)))
      .catch((thrown: unknown) => {
        if (!(thrown instanceof Cancelled)) {
          this.fault ??= { thrown };
          this.failFast.abort();
        }
        return blockedBy('cancelled');
      });
    return this.finish(task, outcome, attempt.timing(), this.callers.get(task) ?? caller);
  }

  private finish(task: Task, given: Outcome, timing: Timing, caller: Caller): Ending {
    const cancelled = given.status === 'blocked' && !given.blockedBy;
    const outcome = cancelled && this.failFast.signal.aborted ? { ...given, blockedBy: this.firstFailure } : given;
    const failure = failureOf(task, outcome);
    if (!isShown(task)) return { failure, outcome, last: caller.last };
    const finished = { task, outcome, ...timing };
    this.finished.push(finished);
    this.options.listener({ kind: 'finished', ...finished });
    if (outcome.status === 'failed' && !caller.excused) {
      this.firstFailure ??= task;
      if (this.options.onFailure === 'fail-fast') this.failFast.abort();
    }
    return { failure, outcome, last: outcome.status === 'blocked' ? caller.last : { finished, previous: caller.last } };
  }

  /** What was planned and never reached: after a failure it is blocked, and otherwise a hook took it out. */
  private blockTheRest(): void {
    const anyFailure = this.finished.find(({ outcome }) => outcome.status === 'failed')?.task;
    for (const task of this.agenda.all()) {
      if (!isShown(task) || this.endings.has(task)) continue;
      let stopper = this.agenda.parentOf(task);
      while (stopper && !this.endings.has(stopper)) stopper = this.agenda.parentOf(stopper);
      const failure = (stopper && this.endings.get(stopper)?.failure) ?? (stopper?.acts ? undefined : anyFailure);
      const outcome = failure ? blockedBy(failure) : skipped('a target of its traversal left it out');
      this.finish(task, outcome, this.instant(), { excused: true });
    }
  }

  private instant(): Timing {
    return { start: Math.round(this.now()), ms: 0, lane: 0 };
  }
}

function isShown(task: Task): boolean {
  return task.acts && !task.question;
}

function failureOf(task: Task, { status, blockedBy }: Outcome): Verdict['failure'] {
  if (status === 'blocked') return blockedBy ?? 'cancelled';
  return status === 'failed' ? task : undefined;
}
