import { randomUUID } from 'node:crypto';
import type { Question, Task } from '../plan/task.js';
import type { Depth, Need } from '../runners/builder.js';
import { calleeOf, type Catalogue, globalsOf } from '../runners/catalogue.js';
import type { Callee } from '../runners/worker/protocol.js';
import { type TaskContext, WouldDeadlock } from '../schedule/runner.js';
import { digestOf } from './digest.js';
import { ABSENT } from './disk.js';
import { PENDING, UNSTARTED } from './inputs/explain.js';
import type { Inputs } from './inputs/inputs.js';
import type { Input, Subject, TaskRecord } from './record.js';

/** How to find a needed task again, from the task that needs it. What is usual is left out. */
interface Directions extends Partial<Omit<Callee, 'path'>> {
  readonly targets?: readonly string[];
  readonly optional?: true;
  readonly question?: Question;
  readonly depth?: Depth;
}

/** The records of the tasks that have passed in this run, and what each amounts to as an input of another. */
export class Ledger {
  readonly records = new Map<Task, TaskRecord>();
  /** Those, and the old records of the tasks that did not get that far. */
  readonly seen = new Map<Task, TaskRecord>();
  private readonly digests = new Map<string, string>();

  constructor(
    private readonly inputs: Inputs,
    private readonly catalogue?: Catalogue,
  ) {}

  enter(task: Task, record: TaskRecord): void {
    this.records.set(task, record);
    this.seen.set(task, record);
  }

  inputFor(owner: Task, need: Need): Input {
    const { task, depth } = need;
    const { path, set, unset } = calleeOf(task.node, owner.node.globals);
    const directions: Directions = {
      set: Object.keys(set).length ? set : undefined,
      unset: unset.length ? unset : undefined,
      targets: task.targets.length ? task.targets : undefined,
      optional: (task.question && task.optional) || undefined,
      question: task.question,
      depth: depth === 'surface' ? undefined : depth,
    };
    return { kind: 'need', name: path, detail: JSON.stringify(directions), value: this.valueOf(need) };
  }

  /** For what the graph, and not a record, says that a task comes after. */
  afterInputs(after: readonly Need[]): Input[] {
    return after.map((need) => ({ kind: 'after', name: need.task.node.path, value: this.valueOf(need) }));
  }

  /**
   * Reads the tasks behind these inputs. One that cannot be had reads as absent. Open questions are asked, but other
   * tasks that have not run are started only if `start` is set, and otherwise read as {@link UNSTARTED}.
   */
  async read(owner: Task, subjects: readonly Subject[], context: TaskContext, start: boolean): Promise<Input[]> {
    const needs: (Need | undefined)[] = [];
    for (const subject of subjects) {
      const found = this.find(owner, subject);
      needs.push(found instanceof Promise ? await found : found);
    }
    try {
      await context.need(needs.flatMap((need) => (need && (start || need.task.question) ? need.task : [])));
    } catch (thrown) {
      if (!(thrown instanceof WouldDeadlock)) throw thrown;
    }
    return subjects.map(({ kind, name, detail }, index) => {
      const need = needs[index];
      const verdict = need && context.verdictOf(need.task);
      if (need && !verdict && !start) return { kind, name, detail, value: UNSTARTED };
      return { kind, name, detail, value: need && verdict && !verdict.failure ? this.valueOf(need) : ABSENT };
    });
  }

  valueOf({ task, depth }: Need): string {
    // A traversal that only passes the verb on amounts to what it lists.
    if (!task.acts) {
      const values = task.stages.flatMap((stage) => stage.tasks).map((member) => this.valueOf({ task: member, depth }));
      return values.includes(PENDING) ? PENDING : digestOf(values);
    }
    const record = this.records.get(task);
    if (!record) return PENDING;
    if (depth === 'surface') return record.surface;
    const key = `${depth} ${task.id}`;
    let value = this.digests.get(key);
    if (!value) this.digests.set(key, (value = this.deepValue(record, depth)));
    return value;
  }

  private deepValue({ opaque, inputs, outputs, copies }: TaskRecord, depth: Depth): string {
    if (opaque) return randomUUID();
    const copied = depth === 'whole' ? copies.filter(({ from }) => !this.inputs.places.isImmutable(from)) : [];
    const made = outputs.filter(({ hash }) => hash).map(({ hash }) => hash);
    return digestOf([inputs.map(({ value }) => value), made, copied.map(({ to }) => this.inputs.contentOf(to))]);
  }

  /** Gives no promise on the usual path, which a large build takes tens of thousands of times. */
  private find(owner: Task, { name, detail = '{}' }: Subject): Need | undefined | Promise<Need | undefined> {
    if (!this.catalogue || !this.inputs.disk.isFile(name)) return undefined;
    const directions = (detail === '{}' ? {} : JSON.parse(detail)) as Directions;
    const { set = {}, unset = [], targets = [], optional = false, question, depth = 'surface' } = directions;
    const globals = globalsOf({ path: name, set, unset }, owner.node.globals);
    if (question) return { task: this.catalogue.questions.ask(question, name, globals, targets, optional), depth };
    const planned = this.catalogue.planned(name, globals, targets);
    if (planned) return { task: planned, depth };
    return this.catalogue.taskFor(name, globals, targets, optional).then((task) => task && { task, depth });
  }
}
