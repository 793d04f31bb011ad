import { displayPath } from '../diagnostics/format.js';
import type { CommandNode } from '../graph/model.js';
import { MAKING_VERBS, type Task } from '../plan/task.js';
import { thisMoment } from '../platform/clock.js';
import type { Builder, Job, Result } from '../runners/builder.js';
import type { Status } from '../schedule/events.js';
import type { TaskContext } from '../schedule/runner.js';
import { commandInputs, commandRecord, declarationOf } from './evidence/commands.js';
import { discardDoubtfulNotes } from './evidence/outputs.js';
import type { Precedent } from './evidence/targets.js';
import type { Memory, Policy } from './memory.js';
import { type Copy, productOf, type TaskRecord } from './record.js';
import { Twins } from './twins.js';

/** Why a task is not current, and what of its earlier run still stands. */
interface Staleness {
  readonly reason: string;
  readonly precedent?: Precedent;
}

/** Does a job only if its record is not current and the cache lacks its outputs. */
export class CachingBuilder implements Builder {
  private readonly twins: Twins;

  constructor(
    private readonly inner: Builder,
    private readonly memory: Memory,
    private readonly policy: Policy,
  ) {
    this.twins = new Twins(memory);
  }

  async build(job: Job, context: TaskContext): Promise<Result> {
    const { task } = job;
    const { force, dryRun } = this.policy;
    if (!isRemembered(job)) return dryRun ? wouldBe('ran', 'it runs every time') : this.perform(job, context);
    const earlier = this.memory.state.read(recordName(task)) as TaskRecord | undefined;
    if (earlier) this.memory.ledger.seen.set(task, earlier);
    if (force && !task.question) return dryRun ? wouldBe('ran', force) : this.run(job, { reason: force }, context);

    const found = await this.compare(job, earlier, context);
    if ('outcome' in found) return found;
    const { reason } = found;
    const hit = earlier?.opaque === reason ? undefined : await this.fromCache(job, earlier, reason, context);
    if (hit) return hit;
    if (dryRun) return wouldBe('ran', reason);
    const precedent = (await this.twins.precedentFor(job, context)) ?? found.precedent;
    return this.run(job, { reason, precedent }, context);
  }

  /** Gives the result at once if the record is current but for its copies. */
  private async compare(job: Job, earlier: TaskRecord | undefined, context: TaskContext): Promise<Result | Staleness> {
    if (!earlier) return { reason: 'there is no record of a build with these properties' };
    const { record, reason, spared } = await this.memory.reviewer.review(earlier, job, context);
    if (reason && !spared.length) return { reason };
    const { renewed, lost, restamped } = this.memory.copier.renew(record.copies, this.policy.dryRun);
    if (lost) return { reason: reason ?? `${displayPath(lost.from)} was deleted` };
    if (reason) return { reason, precedent: { record, spared } };
    return this.current(job.task, record, renewed, restamped || record !== earlier);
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
    if (this.policy.dryRun) return wouldBe('cached', reason);
    const record = hit.install(earlier, reason);
    this.memory.inputs.disk.forget();
    if (this.memory.copier.renew(record.copies).lost) return undefined;
    this.save(job.task, record);
    return this.settle(job.task, record, 'cached', reason);
  }

  private async run(job: Job, staleness: Staleness, context: TaskContext): Promise<Result> {
    const { task } = job;
    const { result, record } = await (task.node.kind === 'command'
      ? this.runCommand(job, task.node, staleness, context)
      : this.runProject(job, staleness, context));
    if (!record) return result;
    this.save(task, record);
    this.memory.ledger.enter(task, record);
    await (await this.memory.cache?.())?.save(task, record);
    // The record begins with the warnings of the targets that MSBuild skipped.
    const raised = result.evidence?.done.diagnostics.filter(({ severity }) => severity === 'warning') ?? [];
    const replayed = record.warnings.slice(0, record.warnings.length - raised.length);
    const { outcome } = result;
    return {
      outcome: { ...outcome, diagnostics: [...replayed, ...outcome.diagnostics] },
      product: productOf(record.product),
    };
  }

  private async runCommand(
    job: Job,
    node: CommandNode,
    { reason }: Staleness,
    context: TaskContext,
  ): Promise<Recorded> {
    const { inputs, ledger } = this.memory;
    const before = commandInputs(node, inputs);
    const result = await this.perform({ ...job, reason }, context);
    if (result.outcome.status !== 'ran') return { result };
    return { result, record: commandRecord(node, before, ledger.afterInputs(job.after ?? []), reason, inputs) };
  }

  private async runProject(job: Job, { reason, precedent }: Staleness, context: TaskContext): Promise<Recorded> {
    const { task, after = [] } = job;
    const { inputs, ledger, recorder, copier } = this.memory;
    // A pack or publish runs its project's Build again, which has just been found current.
    const builds = after.flatMap((need) =>
      need.task.node.path === task.node.path ? (ledger.records.get(need.task) ?? []) : [],
    );
    const spared = [...(precedent?.spared ?? []), ...builds.flatMap(({ targets }) => targets.map(({ name }) => name))];
    const force = task.question ? undefined : { spared, where: precedent?.where };
    if (precedent) discardDoubtfulNotes(precedent.record, inputs.disk);
    inputs.git(task.node.path, 'commit');
    const start = thisMoment();
    const result = await this.perform({ ...job, reason, force, sticky: builds.some(({ opaque }) => opaque) }, context);
    const { product, evidence } = result;
    if (!product || !evidence) return { result };
    const followed = evidence.done.sparedNone ? undefined : precedent;
    const record = recorder.record({ ...evidence, task, product, start, reason, precedent: followed });
    copier.renew(record.copies);
    return { result, record };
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

  private save(task: Task, record: TaskRecord): void {
    this.memory.state.write(recordName(task), record);
    this.twins.introduce(task);
  }

  private settle(task: Task, record: TaskRecord, status: Status, reason: string): Result {
    this.memory.ledger.enter(task, record);
    return { outcome: { status, reason, diagnostics: record.warnings }, product: productOf(record.product) };
  }
}

/** A run's result, and its record if it passed. */
interface Recorded {
  readonly result: Result;
  readonly record?: TaskRecord;
}

function wouldBe(status: Status, reason: string): Result {
  return { outcome: { status, reason, diagnostics: [] } };
}

/** A pack with no build before it takes whatever lies in `bin`, so nothing can be said of its inputs. */
function isRemembered({ task, after }: Job): boolean {
  const { node, verb, question } = task;
  if (question) return true;
  if (node.kind === 'traversal' || !MAKING_VERBS.includes(verb)) return false;
  return verb === 'build' || after !== undefined || (node.kind === 'project' && !node.common);
}

function recordName(task: Task): string {
  return task.node.kind === 'command' ? `${task.id} ${declarationOf(task)}` : task.id;
}
