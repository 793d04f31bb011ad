import { traversalTargetOf } from '../plan/planner.js';
import type { Environment } from '../platform/environment.js';
import type { TaskContext } from '../schedule/runner.js';
import type { Builder, Job, Result } from './builder.js';

/** Runs `TraverseCommand` steps, and leaves all else to another builder. */
export class CommandBuilder implements Builder {
  constructor(
    private readonly env: Environment,
    private readonly others: Builder,
  ) {}

  async build(job: Job, context: TaskContext): Promise<Result> {
    const { task, reason = 'it runs every time' } = job;
    const { node } = task;
    if (node.kind !== 'command') return this.others.build(job, context);
    const { runCommand } = await import('./command.js');
    const target = traversalTargetOf(task.targets) ?? 'Build';
    const outcome = await context.work(reason, () => runCommand(node, target, this.env, context.signal));
    return { outcome: outcome.status === 'ran' ? { ...outcome, reason } : outcome };
  }
}
