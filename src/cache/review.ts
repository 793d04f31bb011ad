import { displayPath } from '../diagnostics/format.js';
import type { Job } from '../runners/builder.js';
import type { TaskContext } from '../schedule/runner.js';
import { ABSENT } from './disk.js';
import { type Change, changesOf, isRestamped } from './inputs/comparison.js';
import { explain, UNSTARTED } from './inputs/explain.js';
import type { Inputs } from './inputs/inputs.js';
import type { Ledger } from './ledger.js';
import type { IncrementalTarget, Input, InputKind, Output, Subject, TaskRecord } from './record.js';

/** These decide which other inputs there are. Once one differs, the rest of an old list means nothing. */
export const DEFINING: readonly InputKind[] = ['setting', 'project', 'environment'];

/** The most telling kinds of change come first. */
const RANKS: readonly InputKind[] = ['setting', 'project', 'environment', 'listing', 'glob', 'file', 'git'];

const ASSEMBLY = /\.(dll|exe)$/i;

/** How a record compares with the present. */
export interface Review {
  /** The record, with the stamps that were renewed. The same object where none was. */
  readonly record: TaskRecord;
  /** Why it is not current; nothing where it is, but perhaps for its copies. */
  readonly reason?: string;
  /** The targets that nothing has happened to, which MSBuild may skip by their times. */
  readonly spared: readonly string[];
}

/** The one walk over a task's inputs: it feeds the decision to run, the explanation and the cache's fingerprint. */
export class Reviewer {
  constructor(
    private readonly inputs: Inputs,
    private readonly ledger: Ledger,
  ) {}

  async review(record: TaskRecord, job: Job, context: TaskContext): Promise<Review> {
    const defining = this.definingChange(record.inputs);
    if (defining) return { record, reason: explain(defining.was, defining.now), spared: [] };
    let inputs = await this.readAll(record.inputs, job, context);
    let changes = changesOf(record.inputs, inputs);
    const outputs = record.outputs.map((output) => this.recheck(output));
    const damaged = record.outputs.find((_, index) => !outputs[index]);
    // A project that a target builds may use what earlier targets made. It can go first only if those will not run.
    if (changes.length && changes.every(({ now }) => now.value === UNSTARTED) && !damaged && !record.opaque) {
      inputs = await this.readAll(record.inputs, job, context, true);
      changes = changesOf(record.inputs, inputs);
    }
    const [change] = changes.filter(({ now }) => now.value !== UNSTARTED).sort((a, b) => rank(a) - rank(b));
    const count = record.inputs.filter(({ kind }) => kind === 'after').length;
    const reordered = job.task.node.kind === 'command' && count !== (job.after?.length ?? 0);
    const reason =
      (change && explain(change.was, change.now)) ??
      (damaged && this.describeDamage(damaged)) ??
      (reordered ? 'what it comes after changed' : record.opaque);
    const spared = damaged ? [] : sparedBy(changes, record);
    const restamped =
      isRestamped(record.inputs, inputs) || outputs.some((output, index) => output !== record.outputs[index]);
    if (reason || !restamped) return { record, reason, spared };
    return { record: { ...record, inputs, outputs: outputs.filter((output) => output !== undefined) }, spared };
  }

  /** Whether a record is current, but perhaps for its copies. Unlike `review`, it starts no other build. */
  async holds(record: TaskRecord, job: Job, context: TaskContext): Promise<boolean> {
    if (record.opaque || this.definingChange(record.inputs)) return false;
    const inputs = await this.readAll(record.inputs, job, context);
    return !changesOf(record.inputs, inputs).length && record.outputs.every((output) => this.recheck(output));
  }

  definingChange(recorded: readonly Input[]): Change | undefined {
    for (const was of recorded) {
      const now = DEFINING.includes(was.kind) ? this.inputs.reread(was) : was;
      if (now.value !== was.value) return { was, now };
    }
    return undefined;
  }

  /** Other tasks first, since they write some of the files. */
  async readAll(
    subjects: readonly (Subject | Input)[],
    { task, after = [] }: Job,
    context: TaskContext,
    start = false,
  ): Promise<Input[]> {
    const tasks = subjects.filter(({ kind }) => kind === 'need');
    const needs = (await this.ledger.read(task, tasks, context, start)).values();
    const earlier = this.ledger.afterInputs(task.node.kind === 'command' ? after : []).values();
    return subjects.map((subject) => {
      if (subject.kind === 'need' || subject.kind === 'after') {
        return (subject.kind === 'need' ? needs : earlier).next().value ?? { ...subject, value: ABSENT };
      }
      return 'value' in subject ? this.inputs.reread(subject) : this.inputs.read(subject);
    });
  }

  /** Nothing for an output that is no longer what the task left. */
  private recheck(output: Output): Output | undefined {
    if (!output.hash) return output;
    const stamp = this.inputs.disk.stamp(output.path);
    if (stamp === output.stamp) return output;
    return this.inputs.contentOf(output.path) === output.hash ? { ...output, stamp } : undefined;
  }

  private describeDamage({ path }: Output): string {
    return `its output ${displayPath(path)} ${this.inputs.disk.isFile(path) ? 'was changed' : 'is missing'}`;
  }
}

function rank({ was }: Change): number {
  const index = RANKS.indexOf(was.kind);
  return index < 0 ? RANKS.length : index;
}

/**
 * An edit forces the targets that read the file. A file that came or went may be older than every output: the SDK's
 * targets up to the compiler keep a hash of their lists against that, but others do not. Those after it also write
 * down what they learn of references, such as their versions. A file that only other targets read is as doubtful as a
 * new one, since its text may end up in a property. Any other change may alter any parameter.
 */
function sparedBy(changes: readonly Change[], { targets }: TaskRecord): string[] {
  const kinds = new Set(changes.map(({ was }) => was.kind));
  const read = new Set(targets.flatMap(({ reads }) => reads));
  const listed = kinds.delete('listing') || changes.some(({ was }) => was.kind === 'file' && !read.has(was.name));
  kinds.delete('file');
  const referenced = kinds.delete('need') || changes.some(({ was }) => ASSEMBLY.test(was.name));
  if (kinds.size) return [];
  const edited = new Set(changes.map(({ was }) => was.name));
  const readsEdited = ({ reads }: IncrementalTarget): boolean => reads.some((path) => edited.has(path));
  const compiled = targets.findIndex(({ name }) => name === 'CoreCompile') + 1;
  // What a later step makes of an edit, as the trimmer does, may reach those after it through lists and not files.
  const late = targets.findIndex((target, index) => index >= compiled && readsEdited(target));
  const end = listed || referenced ? compiled : late < 0 ? targets.length : late;
  return targets
    .slice(0, end)
    .filter((target) => (target.sdk || !listed) && !readsEdited(target))
    .map(({ name }) => name);
}
