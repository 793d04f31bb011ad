import { displayPath } from '../diagnostics/format.js';
import type { Task } from '../plan/task.js';
import type { Builder, Job, Result } from '../runners/builder.js';
import type { Status } from '../schedule/events.js';
import type { TaskContext } from '../schedule/runner.js';
import type { Copies } from './copies.js';
import type { OutputCache } from './entries/output-cache.js';
import { commandInputs, commandRecord, declarationOf } from './evidence/commands.js';
import type { Recorder } from './evidence/recorder.js';
import type { Inputs } from './inputs/inputs.js';
import type { Ledger } from './ledger.js';
import { type Copy, productOf, type TaskRecord } from './record.js';
import type { Review, Reviewer } from './review.js';
import type { StateFolder } from './state/state-folder.js';

export interface Memory {
  readonly inputs: Inputs;
  readonly state: StateFolder;
  readonly ledger: Ledger;
  readonly reviewer: Reviewer;
  readonly recorder: Recorder;
  readonly copier: Copies;
  /** Opened by the first task that is not current. None for questions about the graph. */
  readonly cache?: () => Promise<OutputCache>;
}

export interface Policy {
  /** Why every task must run, if it must. */
  readonly force?: string;
  readonly dryRun: boolean;
}

const REMEMBERED_VERBS = ['build', 'pack', 'publish'];

/** Does a job only if its record is not current and the cache lacks its outputs. */
export class CachingBuilder implements Builder {
  constructor(
    private readonly inner: Builder,
    private readonly memory: Memory,
    private readonly policy: Policy,
  ) {}

  async build(job: Job, context: TaskContext): Promise<Result> {
    if (!isRemembered(job)) return this.runUnrecorded(job, context);
    const { task } = job;
    const earlier = this.memory.state.read(recordName(task)) as TaskRecord | undefined;
    if (earlier) this.memory.ledger.seen.set(task, earlier);
    const forced = task.question ? undefined : this.policy.force;
    const review = earlier && !forced ? await this.memory.reviewer.review(earlier, job, context) : undefined;
    let reason = forced ?? (review ? review.reason : 'it had not been built with these properties');
    let spared = review?.spared ?? [];
    if (review && (!reason || spared.length)) {
      const { renewed, lost, restamped } = this.memory.copier.renew(review.record.copies, this.policy.dryRun);
      if (!reason && !lost) return this.current(task, review.record, renewed, restamped || review.record !== earlier);
      if (lost) [reason, spared] = [reason ?? `${displayPath(lost.from)} was deleted`, []];
    }
    reason ??= '';
    const hit = forced || earlier?.opaque === reason ? undefined : await this.fromCache(job, earlier, reason, context);
    if (hit) return hit;
    if (this.policy.dryRun) return { outcome: { status: 'ran', reason, diagnostics: [] } };
    return this.run({ ...job, reason }, review && { ...review, spared }, context);
  }

  private async runUnrecorded(job: Job, context: TaskContext): Promise<Result> {
    if (this.policy.dryRun) return { outcome: { status: 'ran', reason: 'it runs every time', diagnostics: [] } };
    return this.perform(job, context);
  }

  /** What was seen of the disk is void when the job ends, and also when it stops midway to have other tasks run. */
  private perform(job: Job, context: TaskContext): Promise<Result> {
    const { disk } = this.memory.inputs;
    const watched: TaskContext = {
      signal: context.signal,
      work: (reason, action) => context.work(reason, action),
      verdictOf: (task) => context.verdictOf(task),
      need: (tasks, onWait) =>
        context.need(tasks, () => {
          disk.forget();
          onWait?.();
        }),
    };
    return this.inner.build(job, watched).finally(() => disk.forget());
  }

  private current(task: Task, record: TaskRecord, renewed: readonly Copy[], worthSaving: boolean): Result {
    if (worthSaving && !this.policy.dryRun) this.memory.state.write(recordName(task), record);
    const [first] = renewed;
    if (!first) return this.settle(task, record, 'up-to-date', 'nothing changed');
    return this.settle(task, record, 'refreshed', `${displayPath(first.to)} differed from ${displayPath(first.from)}`);
  }

  private async fromCache(
    job: Job,
    earlier: TaskRecord | undefined,
    reason: string,
    context: TaskContext,
  ): Promise<Result | undefined> {
    const hit = await (await this.memory.cache?.())?.find(job, context);
    if (!hit) return undefined;
    if (this.policy.dryRun) return { outcome: { status: 'cached', reason, diagnostics: [] } };
    const record = hit.install(earlier, reason);
    this.memory.inputs.disk.forget();
    if (this.memory.copier.renew(record.copies).lost) return undefined;
    this.memory.state.write(recordName(job.task), record);
    return this.settle(job.task, record, 'cached', reason);
  }

  private async run(job: Job & { reason: string }, review: Review | undefined, context: TaskContext): Promise<Result> {
    const { task, reason, after = [] } = job;
    const { inputs, ledger, recorder, state, copier } = this.memory;
    const built = after.flatMap((need) =>
      need.task.node.path === task.node.path ? (ledger.records.get(need.task) ?? []) : [],
    );
    // A pack or publish runs its project's Build again, which has just been found current.
    const forceExcept = [...(review?.spared ?? []), ...built.flatMap(({ targets }) => targets.map(({ name }) => name))];
    const before = task.node.kind === 'command' ? commandInputs(task.node, inputs) : [];
    inputs.git(task.node.path, 'commit');
    const start = Date.now();
    const sticky = built.some(({ opaque }) => opaque);
    const result = await this.perform(
      { ...job, sticky, forceExcept: task.question ? undefined : forceExcept },
      context,
    );

    const { outcome, product, evidence } = result;
    const observed = evidence?.done.observed;
    let record: TaskRecord;
    if (task.node.kind === 'command' && outcome.status === 'ran') {
      record = commandRecord(task.node, before, ledger.afterInputs(after), reason, inputs);
    } else if (product && evidence && observed) {
      record = recorder.record({ ...evidence, task, observed, product, start, reason, previous: review });
      copier.renew(record.copies);
    } else return result;

    state.write(recordName(task), record);
    ledger.enter(task, record);
    await (await this.memory.cache?.())?.save(task, record);
    // The record also has the warnings of the targets that MSBuild skipped.
    const skipped = record.warnings.slice(
      0,
      record.warnings.length - (evidence?.done.diagnostics.filter(isWarning).length ?? 0),
    );
    return {
      outcome: { ...outcome, diagnostics: [...skipped, ...outcome.diagnostics] },
      product: productOf(record.product),
    };
  }

  private settle(task: Task, record: TaskRecord, status: Status, reason: string): Result {
    this.memory.ledger.enter(task, record);
    return { outcome: { status, reason, diagnostics: record.warnings }, product: productOf(record.product) };
  }
}

/** A pack with no build before it takes whatever lies in `bin`, so nothing can be said of its inputs. */
function isRemembered({ task, after }: Job): boolean {
  const { node, verb, question } = task;
  if (question) return true;
  if (node.kind === 'traversal' || !REMEMBERED_VERBS.includes(verb)) return false;
  return verb === 'build' || after !== undefined || (node.kind === 'project' && !node.common);
}

function recordName(task: Task): string {
  return task.node.kind === 'command' ? `${task.id} ${declarationOf(task)}` : task.id;
}

function isWarning({ severity }: { severity: string }): boolean {
  return severity === 'warning';
}
