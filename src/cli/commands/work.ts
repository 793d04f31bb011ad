import { USAGE } from '../../diagnostics/codes/usage.js';
import { InputError, warning } from '../../diagnostics/diagnostic.js';
import { createReporters, type CutShort, type Reporters } from '../../report/reporters.js';
import type { Listener } from '../../schedule/events.js';
import type { RunOptions, StopSignals, Workspace } from '../../workspace/model.js';
import { runOptionsOf } from '../arguments/run-options.js';
import type { Invocation } from '../invocation.js';
import { explainQuestions } from '../questions.js';
import { withReleaseDefault } from '../release-default.js';
import { INTERRUPTED, stopSignals } from '../signals.js';
import { withWorkspace } from '../with-workspace.js';

/** Every verb that does work: build, test, pack, publish, clean, rebuild, restore and run. */
export async function work(invocation: Invocation): Promise<number> {
  const run = runOptionsOf(invocation);
  warnOfLoggers(invocation);
  const signals = stopSignals();
  const round = (workspace: Workspace, observer?: Listener): Promise<number> =>
    runAndReport(workspace, { run, invocation, signals, observer });
  try {
    if (!invocation.flags.has('watch')) return await withWorkspace(await withReleaseDefault(invocation), round);
    const { watch } = await import('../watch/watch.js');
    return await watch(invocation, round, signals);
  } catch (thrown) {
    // What breaks while a run is being cancelled is an effect of that, not news.
    if (signals.cancel.aborted) return INTERRUPTED;
    throw thrown;
  }
}

/** Not of those in a response file, which may be there for dotnet. */
function warnOfLoggers({ flags, report }: Invocation): void {
  if (!flags.given.some(({ name, at }) => name === 'ignoredLogger' && !at)) return;
  report(
    warning(USAGE.ignoredLogger, "MSBuild's file loggers and -logger have no effect. Use -bl, or redirect the output."),
  );
}

interface Round {
  readonly run: RunOptions;
  readonly invocation: Invocation;
  readonly signals: StopSignals;
  readonly observer?: Listener;
}

async function runAndReport(workspace: Workspace, { run, invocation, signals, observer }: Round): Promise<number> {
  const reporters = reportersOf(run, invocation);
  const listener: Listener = (event) => {
    reporters.listener(event);
    observer?.(event);
  };
  /** Says whether every file was written. */
  const close = (cutShort?: CutShort): boolean => {
    const faults = reporters.close(cutShort);
    for (const fault of faults) invocation.report(fault);
    explainQuestions(invocation, workspace.loader);
    return faults.length === 0;
  };
  const { exitCode } = await workspace.run(run, listener, signals).catch((thrown: unknown) => {
    if (signals.cancel.aborted) close({ exitCode: INTERRUPTED });
    else close(thrown instanceof InputError ? { exitCode: 2, failure: thrown.diagnostic } : { exitCode: 1 });
    throw thrown;
  });
  return close() ? exitCode : Math.max(exitCode, 1);
}

function reportersOf(run: RunOptions, { flags, cwd, env, verbosity }: Invocation): Reporters {
  return createReporters({
    cwd,
    env,
    stdout: process.stdout,
    stderr: process.stderr,
    verbosity,
    json: flags.has('json'),
    plain: /^(off|false)$/i.test(flags.value('terminalLogger') ?? ''),
    verb: run.verb === 'run' ? run.targets.join(';') : run.verb,
    dryRun: run.dryRun,
    reportFile: flags.value('report'),
    junitFile: flags.value('junit'),
    traceFile: flags.value('trace'),
  });
}
