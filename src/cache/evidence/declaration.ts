import { displayPath } from '../../diagnostics/format.js';
import type { Observed, ObservedTask } from '../../runners/worker/protocol.js';
import type { Disk } from '../disk.js';
import { writtenBy } from './known-tasks.js';
import { resolveIn } from './layout.js';

/** The `Inputs` and `Outputs` of a task's target, and how far they can stand for what the task does. */
export class Declaration {
  readonly inputs: readonly string[];
  private readonly outputs: readonly string[];

  constructor(
    private readonly task: ObservedTask,
    private readonly observed: Observed,
    private readonly disk: Disk,
  ) {
    const runs = observed.targets.filter(({ name }) => name === task.target);
    this.inputs = runs.flatMap(({ inputs = [] }) => inputs);
    this.outputs = runs.flatMap(({ outputs = [] }) => outputs);
  }

  /** Why the task must run every time, as it does under MSBuild. Nothing where the declaration is sound. */
  flaw(): string | undefined {
    const { name, file, line, target, declared } = this.task;
    const runs = `target ${target} runs ${name}${file ? ` at ${displayPath(file)}(${line})` : ''}`;
    if (!declared) return `${runs} and declares no Inputs and Outputs`;
    const unfit =
      this.outputs.find((path) => !this.disk.isFile(path)) ??
      this.inputs.find((path) => this.disk.stat(path)?.isDirectory());
    return unfit && `${runs}, and its Inputs and Outputs name ${displayPath(unfit)}, which is no file`;
  }

  /** A stamp only tells when the target ran. What the task really made is then in no list. */
  hasOnlyStamps(): boolean {
    const beside = this.observed.tasks.filter(({ target }) => target === this.task.target);
    const written = beside.flatMap((task) => writtenBy(task).map((text) => resolveIn(task.folder, text)));
    return this.outputs.every((path) => written.includes(path) || this.disk.stat(path)?.size === 0);
  }
}
