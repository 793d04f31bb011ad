import { dirname, isAbsolute, resolve } from 'node:path';
import { RUN } from '../diagnostics/codes/run.js';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import type { Task } from '../plan/task.js';
import type { Environment } from '../platform/environment.js';
import type { Outcome } from '../schedule/events.js';
import { blockedBy, failed } from '../schedule/outcomes.js';
import { Cancelled, type TaskContext } from '../schedule/runner.js';
import type { Builder, Job, Product, Result } from './builder.js';
import { Calls } from './calls.js';
import type { Catalogue } from './catalogue.js';
import { withoutEnvironment } from './described-project.js';
import { orderFor } from './orders.js';
import { restoreProduct } from './restore/specs.js';
import type { Placement, WorkerPool } from './worker/pool.js';
import type { Done, Order, WorkerDiagnostic } from './worker/protocol.js';
import { WorkerDied } from './worker/worker.js';

/** Runs a task in a worker. Without a catalogue, as when the graph is being loaded, the worker makes its own calls. */
export class MSBuildBuilder implements Builder {
  constructor(
    private readonly pool: WorkerPool,
    private readonly catalogue?: Catalogue,
  ) {}

  async build(job: Job, context: TaskContext): Promise<Result> {
    const { task, after = [], reason = 'it runs every time' } = job;
    const calls = this.catalogue && new Calls(task, context, this.catalogue);
    const order = calls ? orderFor(job) : { ...orderFor(job), intercept: false, keep: 'nothing' as const };
    const placement = { key: task.node.id, sticky: job.sticky, onCall: calls?.answer.bind(calls) };
    const done = await runOrder(this.pool, order, placement, { reason, context });
    const diagnostics = [...(calls?.diagnostics ?? []), ...diagnosticsOf(done, task.node.path)];
    if (!done.passed) {
      const ownFault = diagnostics.some(({ severity }) => severity === 'error');
      return {
        outcome:
          calls?.failure && !ownFault ? blockedBy(calls.failure, diagnostics) : failure(task, reason, diagnostics),
      };
    }
    const needs = [...after, ...(calls?.needs.values() ?? [])];
    return {
      outcome: { status: 'ran', reason, diagnostics },
      product: productOf(task, done, this.pool.env),
      evidence: done.observed && { done, observed: done.observed, needs },
    };
  }
}

/** Runs an order in a slot. The death of the worker comes back as a failure. */
export async function runOrder(
  pool: WorkerPool,
  order: Order,
  placement: Placement,
  { reason, context }: { reason: string; context: TaskContext },
): Promise<Done> {
  const done = await context.work(reason, () => pool.run(order, placement).catch(asFailure));
  if (!done.passed && context.signal.aborted) throw new Cancelled();
  return done;
}

function asFailure(thrown: unknown): Done {
  if (!(thrown instanceof WorkerDied)) throw thrown;
  const message = `The MSBuild worker ended while it ran this project, and has been replaced. Build again; if it recurs, look for a task that exits or runs out of memory. The worker's end: ${thrown.message}`;
  return { passed: false, diagnostics: [{ severity: 'error', code: RUN.workerDied, message, line: 0, column: 0 }] };
}

export function failure(task: Task, reason: string, diagnostics: readonly Diagnostic[]): Outcome {
  if (diagnostics.some(({ severity }) => severity === 'error')) return failed(reason, diagnostics);
  const message = 'MSBuild failed without reporting an error. Build with -v diagnostic to see where it stopped.';
  return failed(reason, [...diagnostics, error(RUN.silentFailure, message, { file: task.node.path })]);
}

export function diagnosticsOf(done: Done, project: string): Diagnostic[] {
  return done.diagnostics.map((each) => toDiagnostic(each, project));
}

export function toDiagnostic(raised: WorkerDiagnostic, owner: string): Diagnostic {
  const { severity, code, message, line, column } = raised;
  // MSBuild appends the properties of a variant to the name of its project.
  const project = raised.project?.replace(/::.*/, '') || owner;
  if (severity === 'message') return { severity, code, message, project };
  const named = raised.file || project;
  // A tool gives its own name, such as CSC, where there is no file.
  const file = isAbsolute(named) || !/[./\\]/.test(named) ? named : resolve(dirname(project), named);
  return { severity, code, message, file, project, ...(line ? { line } : {}), ...(line && column ? { column } : {}) };
}

function productOf(task: Task, done: Done, env: Environment): Product {
  const { returned = [], defined = [], properties = {}, answers = {} } = done;
  const description = done.description && withoutEnvironment(done.description, env);
  const product = { returned, defined, properties, contents: () => ({ answers, description }) };
  return task.question === 'restore' ? restoreProduct(product) : product;
}
