import type { Replay } from '../cache/state/standstill.js';
import { RUN } from '../diagnostics/codes/run.js';
import { type Diagnostic, error, remark, warning } from '../diagnostics/diagnostic.js';
import type { Graph } from '../graph/model.js';
import { elapsedMs } from '../platform/clock.js';
import { acquireLock, type Holder, type Release } from '../platform/lock.js';
import type { Finished, Listener, RunResult } from '../schedule/events.js';
import { footprintOf, provenanceOf } from './footprint.js';
import { frameworkPresets } from './framework-presets.js';
import type { Footprint, Provenance, RunOptions, StopSignals, Workspace } from './model.js';
import { type Ending, Pass, type Setting } from './pass.js';
import { Shortcut } from './shortcut.js';

/** One run of a verb, from taking the repository's lock to the last event. */
export class Run {
  private readonly began = elapsedMs();
  private readonly pass: Pass;

  constructor(
    private readonly setting: Setting,
    private readonly options: RunOptions,
    private readonly listener: Listener,
    private readonly signals: StopSignals,
  ) {
    this.pass = new Pass(setting, options);
  }

  /** `reopen` gives a workspace that reads the repository anew. */
  async perform(reopen: () => Workspace): Promise<RunResult> {
    const { pool } = this.setting.machinery;
    const listening = new AbortController();
    this.signals.cancel.addEventListener('abort', () => pool.cancel(), listening);
    this.signals.kill.addEventListener('abort', () => void pool.kill(), listening);
    // Before the graph is read, since whoever holds the lock may still be changing the files.
    const release = this.options.dryRun ? undefined : await this.lock();
    try {
      const shortcut = Shortcut.of(this.setting, this.options);
      const replay = shortcut?.replay();
      if (replay) return this.end(this.repeat(replay));
      const ending = await this.work();
      const result = this.end(ending);
      await shortcut?.keep(this.pass, ending, reopen, this.signals.cancel);
      return result;
    } finally {
      listening.abort();
      release?.();
    }
  }

  footprint(ofGraph: Pick<Footprint, 'inputs' | 'found' | 'folders'>): Footprint {
    return footprintOf(this.pass.memory?.ledger.seen.values() ?? [], ofGraph);
  }

  provenance(project: string): Provenance[] {
    return provenanceOf(this.pass.memory?.ledger.seen ?? [], project);
  }

  private repeat(replay: Replay): Ending {
    this.announce(replay);
    const tasks = replay.finished.map(({ task }) => task);
    this.listener({ kind: 'planned', tasks, expectedMs: new Map(), slots: this.setting.options.slots });
    for (const finished of replay.finished) this.listener({ kind: 'finished', ...finished });
    return { ...replay, passed: true, criticalPath: [] };
  }

  private async work(): Promise<Ending> {
    const { workspace, machinery, options } = this.setting;
    const { dryRun, warningsAsErrors, warningsNotAsErrors, warningsAsMessages } = this.options;
    const { graph, selection } = await this.pass.read();
    this.announce(graph);
    const binaryLog = dryRun ? undefined : this.options.binaryLog;
    const variables = dryRun ? {} : frameworkPresets(graph, workspace.loader, machinery.state, options.env);
    await machinery.pool.configure({ variables, binaryLog, warningsAsErrors, warningsNotAsErrors, warningsAsMessages });
    const ending = await this.pass.run(graph, selection, this.listener, this.signals.cancel);
    const [fault] = await Promise.all([machinery.pool.close(), machinery.closeStores(this.signals.cancel)]);
    if (fault && binaryLog) {
      const message = `The binary log could not be written: ${fault} Name another file.`;
      this.notice(warning(RUN.binaryLogFailed, message, { file: binaryLog }));
    }
    return ending;
  }

  private end({ passed, finished, criticalPath, skipped }: Ending): RunResult {
    const { dryRun } = this.options;
    const exitCode = this.signals.cancel.aborted ? 130 : passed && this.checkFilter(finished) ? 0 : 1;
    const ms = Math.round(elapsedMs() - this.began);
    const result: RunResult = { exitCode, ms, dryRun, finished, skipped, criticalPath };
    if (!dryRun) this.setting.machinery.history.add(result);
    this.listener({ kind: 'ended', result });
    return result;
  }

  private announce({ warnings, skipped }: Pick<Graph, 'warnings' | 'skipped'>): void {
    for (const diagnostic of warnings) this.notice(diagnostic);
    for (const skip of skipped) this.listener({ kind: 'skipped', skip });
  }

  private lock(): Promise<Release> {
    const onWait = ({ pid, command }: Holder): void => {
      const holder = pid ? `${command} (process ${pid})` : command;
      this.notice(remark(`Waiting for ${holder}, which is working in this repository.`));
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
