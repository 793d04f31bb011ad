import { type Replay, Standstill } from '../cache/state/standstill.js';
import { RUN } from '../diagnostics/codes/run.js';
import { type Diagnostic, error, warning } from '../diagnostics/diagnostic.js';
import type { Graph, Selection } from '../graph/model.js';
import { traversalTargetOf } from '../plan/planner.js';
import { rootTask } from '../plan/root.js';
import { elapsedMs } from '../platform/clock.js';
import { unmarkedEnvironment } from '../platform/enclosing-runs.js';
import { acquireLock, type Holder, type Release } from '../platform/lock.js';
import { packageVersion } from '../platform/package.js';
import type { Finished, Listener, RunResult } from '../schedule/events.js';
import { type Schedule, schedule } from '../schedule/scheduler.js';
import { type Assembly, assemble } from './assembly.js';
import { footprintOf, provenanceOf } from './footprint.js';
import { frameworkPresets } from './framework-presets.js';
import type { Machinery } from './machinery.js';
import type { Footprint, Provenance, RunOptions, StopSignals, Workspace, WorkspaceOptions } from './model.js';

interface Setting {
  readonly workspace: Workspace;
  readonly options: WorkspaceOptions;
  readonly machinery: Machinery;
}

/** One run of a verb, from taking the repository's lock to the last event. */
export class Run {
  private readonly began = elapsedMs();
  private assembly?: Assembly;

  constructor(
    private readonly setting: Setting,
    private readonly options: RunOptions,
    private readonly listener: Listener,
    private readonly signals: StopSignals,
  ) {}

  async perform(): Promise<RunResult> {
    const { pool, history } = this.setting.machinery;
    const { dryRun } = this.options;
    const listening = new AbortController();
    this.signals.cancel.addEventListener('abort', () => pool.cancel(), listening);
    this.signals.kill.addEventListener('abort', () => void pool.kill(), listening);
    // Before the graph is read, since whoever holds the lock may still be changing the files.
    const release = dryRun ? undefined : await this.lock();
    try {
      const standstill = this.standstill();
      const { passed, finished, criticalPath, skipped } = this.replay(standstill) ?? (await this.work(standstill));
      const exitCode = this.signals.cancel.aborted ? 130 : passed && this.checkFilter(finished) ? 0 : 1;
      const ms = Math.round(elapsedMs() - this.began);
      const result: RunResult = { exitCode, ms, dryRun, finished, skipped, criticalPath };
      if (!dryRun) history.add(result);
      this.listener({ kind: 'ended', result });
      return result;
    } finally {
      listening.abort();
      release?.();
    }
  }

  footprint(ofGraph: Pick<Footprint, 'inputs' | 'found' | 'folders'>): Footprint {
    return footprintOf(this.assembly?.memory.ledger.seen.values() ?? [], ofGraph);
  }

  provenance(project: string): Provenance[] {
    return provenanceOf(this.assembly?.memory.ledger.seen ?? [], project);
  }

  /** None where the run depends on more than files, or where its caller wants more than its events. */
  private standstill(): Standstill | undefined {
    const { machinery, options } = this.setting;
    const { verb, dryRun, force, binaryLog, selection } = this.options;
    const plain = !dryRun && !force && !binaryLog && !selection.affected && !options.keepWorkers;
    if (!plain || !['build', 'restore', 'pack', 'publish'].includes(verb) || options.verbosity.startsWith('d'))
      return undefined;
    const { env, ...command } = options;
    return new Standstill(
      machinery.state,
      [command, this.options],
      [unmarkedEnvironment(env), machinery.sdk, packageVersion()],
    );
  }

  private replay(standstill: Standstill | undefined): (Schedule & Replay) | undefined {
    const replay = standstill?.replay();
    if (!replay) return undefined;
    this.announce(replay);
    const tasks = replay.finished.map(({ task }) => task);
    this.listener({ kind: 'planned', tasks, expectedMs: new Map(), slots: this.setting.options.slots });
    for (const finished of replay.finished) this.listener({ kind: 'finished', ...finished });
    return { ...replay, passed: true, criticalPath: [] };
  }

  private async work(standstill: Standstill | undefined): Promise<Schedule & Replay> {
    const { workspace } = this.setting;
    const start = Date.now();
    const graph = await workspace.graph(traversalTargetOf(this.targets() ?? []) ?? 'Build');
    const selection = await workspace.select(graph, this.options.selection);
    this.announce(graph);
    const ended = { ...(await this.schedule(graph, selection)), skipped: graph.skipped, warnings: graph.warnings };
    const { evaluator, questions } = workspace.loader.evaluations;
    // What MSBuild read in order to answer a question about the graph is not among the paths seen here.
    if (this.assembly && !questions.size)
      standstill?.keep(ended, this.assembly.memory.inputs, evaluator.disk.seen(), start);
    return ended;
  }

  private announce({ warnings, skipped }: Pick<Graph, 'warnings' | 'skipped'>): void {
    for (const diagnostic of warnings) this.notice(diagnostic);
    for (const skip of skipped) this.listener({ kind: 'skipped', skip });
  }

  private async schedule(graph: Graph, selection: Selection | undefined): Promise<Schedule> {
    const { workspace, machinery, options } = this.setting;
    const { pool, history } = machinery;
    const { verb, dryRun, onFailure, warningsAsErrors, warningsNotAsErrors, warningsAsMessages } = this.options;
    const binaryLog = dryRun ? undefined : this.options.binaryLog;
    const variables = dryRun ? {} : frameworkPresets(graph, workspace.loader, machinery.state, options.env);
    await pool.configure({ variables, binaryLog, warningsAsErrors, warningsNotAsErrors, warningsAsMessages });
    this.assembly = assemble({ machinery, loader: workspace.loader, graph, selection, env: options.env }, this.options);
    const restore = verb === 'restore' || (this.options.restore && verb !== 'clean');
    const root = rootTask(graph, this.assembly.planner, { targets: this.targets(), restore, selection });
    const ended = await schedule(root, this.assembly.runner, {
      slots: options.slots,
      onFailure,
      signal: this.signals.cancel,
      listener: this.listener,
      expectedMs: (task) => history.expectedMs(task),
      onFailFast: () => pool.cancel(),
    });
    const [fault] = await Promise.all([pool.close(), machinery.closeStores(this.signals.cancel)]);
    if (fault && binaryLog) {
      this.notice(
        warning(RUN.binaryLogFailed, `The binary log could not be written: ${fault} Name another file.`, {
          file: binaryLog,
        }),
      );
    }
    return ended;
  }

  /** What the verb asks of the entry; nothing for `restore`. */
  private targets(): readonly string[] | undefined {
    const { verb, targets } = this.options;
    if (verb === 'restore') return undefined;
    if (verb === 'run') return targets;
    return verb === 'build' ? [] : [verb.charAt(0).toUpperCase() + verb.slice(1)];
  }

  private lock(): Promise<Release> {
    const onWait = ({ pid, command }: Holder): void => {
      const message = `Waiting for ${command}${pid ? ` (process ${pid})` : ''}, which is working in this repository.`;
      this.notice({ severity: 'message', code: '', message });
    };
    return acquireLock(this.setting.workspace.root, onWait, this.signals.cancel);
  }

  /** A filter may empty some projects, but one that empties all is a mistake that would pass for a green run. */
  private checkFilter(finished: readonly Finished[]): boolean {
    const { filter } = this.options.tests;
    const runs = finished.flatMap(({ outcome }) => (outcome.tests ? [outcome.tests] : []));
    if (!filter || !runs.length || runs.some((tests) => tests.length)) return true;
    this.notice(error(RUN.noTestMatched, `No test matches --filter "${filter}". Correct it, or leave it out.`));
    return false;
  }

  private notice(diagnostic: Diagnostic): void {
    this.listener({ kind: 'notice', diagnostic });
  }
}
