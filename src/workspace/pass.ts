import type { Memory } from '../cache/memory.js';
import type { Replay } from '../cache/state/standstill.js';
import type { Graph, Selection } from '../graph/model.js';
import { traversalTargetOf } from '../plan/planner.js';
import { rootTask } from '../plan/root.js';
import type { Listener } from '../schedule/events.js';
import { type Schedule, schedule } from '../schedule/scheduler.js';
import { assemble } from './assembly.js';
import type { Machinery } from './machinery.js';
import type { RunOptions, Workspace, WorkspaceOptions } from './model.js';

export interface Setting {
  readonly workspace: Workspace;
  readonly options: WorkspaceOptions;
  readonly machinery: Machinery;
}

export type Ending = Schedule & Replay;

/** One way from the project files through the plan to the outcome of every task. */
export class Pass {
  /** From `run` on. */
  memory?: Memory;

  constructor(
    readonly setting: Setting,
    private readonly options: RunOptions,
    /** Whether the tasks are only compared with their records, though they are planned as for real work. */
    private readonly onlyLooks = false,
  ) {}

  async read(): Promise<{ graph: Graph; selection: Selection | undefined }> {
    const { workspace } = this.setting;
    const graph = await workspace.graph(traversalTargetOf(this.targets() ?? []) ?? 'Build');
    return { graph, selection: await workspace.select(graph, this.options.selection) };
  }

  async run(graph: Graph, selection: Selection | undefined, listener: Listener, signal: AbortSignal): Promise<Ending> {
    const { workspace, machinery, options } = this.setting;
    const { verb, dryRun, onFailure } = this.options;
    const parts = { machinery, loader: workspace.loader, graph, selection, env: options.env, hooks: !dryRun };
    const { planner, runner, memory } = assemble(parts, { ...this.options, dryRun: dryRun || this.onlyLooks });
    this.memory = memory;
    const restore = verb === 'restore' || (this.options.restore && verb !== 'clean');
    const ended = await schedule(rootTask(graph, planner, { targets: this.targets(), restore, selection }), runner, {
      slots: options.slots,
      onFailure,
      signal,
      listener,
      expectedMs: (task) => machinery.history.expectedMs(task),
      onFailFast: () => machinery.pool.cancel(),
    });
    return { ...ended, skipped: graph.skipped, warnings: graph.warnings };
  }

  /** What the verb asks of the entry; nothing for `restore`. */
  private targets(): readonly string[] | undefined {
    const { verb, targets } = this.options;
    if (verb === 'restore') return undefined;
    if (verb === 'run') return targets;
    return verb === 'build' ? [] : [verb.charAt(0).toUpperCase() + verb.slice(1)];
  }
}
