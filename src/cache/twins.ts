import { nodeId } from '../graph/node-id.js';
import type { Task } from '../plan/task.js';
import type { Job } from '../runners/builder.js';
import type { TaskContext } from '../schedule/runner.js';
import type { Precedent } from './evidence/targets.js';
import type { Memory } from './memory.js';
import type { TaskRecord } from './record.js';

/** Global properties that tell on what occasion a project is built, and seldom how. */
const OCCASION = /\b(_IsPacking|_IsPublishing|CurrentSolutionConfigurationContents)\b/i;

/**
 * Twins are builds of one project that differ only in their occasion, as under `build` and then `pack`. Each has its
 * own record, but while a twin's record holds, the outputs' times can be believed, and MSBuild need not compile again.
 */
export class Twins {
  constructor(private readonly memory: Memory) {}

  /** Lets the task's twins find its record. */
  introduce(task: Task): void {
    const plain = plainId(task);
    if (plain && plain !== task.id) this.memory.state.write(latestOf(plain), task.id);
  }

  async precedentFor(job: Job, context: TaskContext): Promise<Precedent | undefined> {
    const { state, reviewer, copier } = this.memory;
    const plain = plainId(job.task);
    if (!plain) return undefined;
    for (const id of [plain, state.read(latestOf(plain)) as string | undefined]) {
      const record = id && id !== job.task.id ? (state.read(id) as TaskRecord | undefined) : undefined;
      if (!record || this.heedsOccasion(record) || !(await reviewer.holds(record, job, context))) continue;
      if (copier.renew(record.copies).lost) continue;
      const { IntermediateOutputPath = '', OutDir = '' } = record.product.properties;
      return { record, spared: record.targets.map(({ name }) => name), where: { IntermediateOutputPath, OutDir } };
    }
    return undefined;
  }

  /** A file of the user's may turn the occasion into anything, such as a compiler switch that MSBuild would miss. */
  private heedsOccasion({ inputs }: TaskRecord): boolean {
    const { disk } = this.memory.inputs;
    return inputs.some(({ kind, name }) => kind === 'project' && OCCASION.test(disk.text(name)));
  }
}

/** The id that a project's build has on no special occasion. Other tasks have no twins. */
function plainId({ id, node, verb, question }: Task): string | undefined {
  if (node.kind !== 'project' || verb !== 'build' || question) return undefined;
  const globals = Object.fromEntries(Object.entries(node.globals).filter(([name]) => !OCCASION.test(name)));
  return nodeId(node.path, globals) + id.slice(node.id.length);
}

function latestOf(plain: string): string {
  return `${plain} latest twin`;
}
