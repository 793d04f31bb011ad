import { join } from 'node:path';
import { postOrder } from '../../graph/order.js';
import type { Properties } from '../../msbuild/model.js';
import type { Task } from '../../plan/task.js';
import { packageRoot } from '../../platform/package.js';
import type { Outcome } from '../../schedule/events.js';
import type { TaskContext } from '../../schedule/runner.js';
import { diagnosticsOf, failure, runOrder } from '../msbuild.js';
import type { WorkerPool } from '../worker/pool.js';
import type { ItemBatch, Order } from '../worker/protocol.js';
import type { Spec } from './specs.js';

export interface Restoration {
  readonly task: Task;
  /** By path: those that are wanted, and all that they reference. */
  readonly specs: ReadonlyMap<string, Spec>;
  readonly wanted: readonly Spec[];
  readonly globals: Properties;
  /** Whether NuGet is to restore even what is current. */
  readonly forced: boolean;
  readonly reason: string;
}

/** Restores projects from their specs. The cache has one that wraps NuGet's. */
export interface Restorer {
  restore(restoration: Restoration, context: TaskContext): Promise<Outcome>;
}

export function referencesOf(spec: Spec, specs: Restoration['specs']): Spec[] {
  return spec.references.flatMap((path) => specs.get(path) ?? []);
}

/** NuGet is to restore what the items say, and not to look for projects by itself. */
const FROM_ITEMS: Properties = { RestoreRecursive: 'false', RestoreUseStaticGraphEvaluation: 'false' };

/** The specs of the wanted projects and of all that they reference, a project at a time. */
function* graphEntries(wanted: readonly Spec[], specs: Restoration['specs']): Generator<ItemBatch> {
  const restored = new Set(wanted);
  let count = 0;
  for (const spec of postOrder(wanted, (each) => referencesOf(each, specs))) {
    const entries = spec.items().filter(({ metadata }) => metadata.Type !== 'RestoreSpec' || restored.has(spec));
    yield {
      type: '_RestoreGraphEntry',
      items: entries.map(({ metadata }) => ({ include: String(count++), metadata })),
    };
  }
}

/** One run of NuGet for all projects, since several at once would race for packages and files. */
export class NuGetRestorer implements Restorer {
  constructor(private readonly pool: WorkerPool) {}

  restore({ task, specs, wanted, globals, reason }: Restoration, context: TaskContext): Promise<Outcome> {
    const path = join(packageRoot(), 'worker', 'restore.proj');
    const order = { path, globals: { ...globals, ...FROM_ITEMS }, items: graphEntries(wanted, specs) };
    return this.run(task, order, reason, context);
  }

  /** As `dotnet restore` does it, for an entry that has targets of its own around Restore. */
  restoreThroughEntry(task: Task, globals: Properties, context: TaskContext): Promise<Outcome> {
    const { node } = task;
    const order = { path: node.path, globals, solution: node.kind === 'traversal' && node.solution };
    return this.run(task, order, 'targets of the entry take part in the restore', context);
  }

  private async run(task: Task, subject: Omit<Order, 'keep'>, reason: string, context: TaskContext): Promise<Outcome> {
    const order: Order = { ...subject, targets: ['Restore'], optional: true, restoring: true, keep: 'nothing' };
    const done = await runOrder(this.pool, order, { key: 'restore' }, { reason, context });
    const diagnostics = diagnosticsOf(done, task.node.path).map((each) =>
      each.project === subject.path ? { ...each, project: undefined } : each,
    );
    return done.passed ? { status: 'ran', reason, diagnostics } : failure(task, reason, diagnostics);
  }
}
