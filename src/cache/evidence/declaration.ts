import { displayPath } from '../../diagnostics/format.js';
import type { Observed, ObservedTask } from '../../runners/worker/protocol.js';
import type { Disk } from '../disk.js';

/** The `Inputs` and `Outputs` of a task's target, and how far they can stand for what the task does. */
export class Declaration {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];

  constructor(
    readonly task: ObservedTask,
    observed: Observed,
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
}
