import { TICK_MS } from '../cache/disk.js';
import { type Replay, Standstill } from '../cache/state/standstill.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { reaches } from '../diagnostics/verbosity.js';
import { MAKING_VERBS } from '../plan/task.js';
import { clockWentBack, elapsedMs, type Moment, thisMoment } from '../platform/clock.js';
import { unmarkedEnvironment } from '../platform/enclosing-runs.js';
import { packageVersion } from '../platform/package.js';
import { isIdle } from '../schedule/outcomes.js';
import type { RunOptions, Workspace } from './model.js';
import { type Ending, Pass, type Setting } from './pass.js';

/** A second look takes about 2 ms a task. After a run that took this long for each, nobody notices it. */
const LONG_MS_PER_TASK = 50;
const LONG_MS = 1000;

/** Answers a command that has nothing to do from its standstill, and keeps one for the next time. */
export class Shortcut {
  private readonly standstill: Standstill;
  private readonly start = thisMoment();

  private constructor(
    private readonly setting: Setting,
    private readonly options: RunOptions,
  ) {
    const { state, sdk } = setting.machinery;
    const { env, ...command } = setting.options;
    this.standstill = new Standstill(state, [command, options], [unmarkedEnvironment(env), sdk, packageVersion()]);
  }

  /** None where the run depends on more than files, or where its caller wants more than its events. */
  static of(setting: Setting, options: RunOptions): Shortcut | undefined {
    const { verb, dryRun, force, binaryLog, selection } = options;
    const { keepWorkers, verbosity } = setting.options;
    const special = dryRun || force || binaryLog || selection.affected || keepWorkers || reaches(verbosity, 'detailed');
    return !special && [...MAKING_VERBS, 'restore'].includes(verb) ? new Shortcut(setting, options) : undefined;
  }

  replay(): Replay | undefined {
    return this.standstill.replay();
  }

  /** Only a pass that did no work has seen the disk as it now is, so a long run is followed by such a pass. */
  async keep(pass: Pass, ending: Ending, reopen: () => Workspace, signal: AbortSignal): Promise<void> {
    if (isIdle(ending.finished)) return this.keepIdle(pass, ending, this.start);
    const long = elapsedMs() - this.start.elapsed > LONG_MS + LONG_MS_PER_TASK * ending.finished.length;
    // MSBuild's answers about the graph may be stale after a restore, and asking again is no small thing.
    if (!long || !ending.passed || signal.aborted || pass.setting.workspace.loader.evaluations.questions.size) return;
    await new Promise((resolve) => setTimeout(resolve, TICK_MS));
    const workspace = reopen();
    try {
      await this.lookAgain(new Pass({ ...this.setting, workspace }, this.options, true), signal);
    } catch (thrown) {
      // A file was broken meanwhile. The next command will say so.
      if (!(thrown instanceof InputError)) throw thrown;
    } finally {
      await workspace.close();
    }
  }

  private async lookAgain(pass: Pass, signal: AbortSignal): Promise<void> {
    const start = thisMoment();
    const { graph, selection } = await pass.read();
    if (pass.setting.workspace.loader.evaluations.questions.size) return;
    const ending = await pass.run(graph, selection, () => undefined, signal);
    if (isIdle(ending.finished)) this.keepIdle(pass, ending, start);
  }

  private keepIdle({ memory, setting }: Pass, ending: Ending, start: Moment): void {
    if (!memory || clockWentBack(start)) return;
    const graph = setting.workspace.loader.evaluations.evaluator.disk;
    this.standstill.keep(ending, [memory.inputs, setting.machinery.oracleInputs], graph, start.time);
  }
}
