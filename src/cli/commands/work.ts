import { type Diagnostic, InputError } from '../../diagnostics/diagnostic.js';
import { createReporters } from '../../report/reporters.js';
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
  const signals = stopSignals();
  const round = (workspace: Workspace): Promise<number> => runAndReport(workspace, run, invocation, signals);
  try {
    if (invocation.flags.has('watch'))
      return await (await import('../watch/watch.js')).watch(invocation, round, signals);
    return await withWorkspace(await withReleaseDefault(invocation), round);
  } catch (thrown) {
    // What breaks while a run is being cancelled is an effect of that, not news.
    if (signals.cancel.aborted) return INTERRUPTED;
    throw thrown;
  }
}

async function runAndReport(
  workspace: Workspace,
  run: RunOptions,
  invocation: Invocation,
  signals: StopSignals,
): Promise<number> {
  const { flags, cwd, env, verbosity } = invocation;
  const reporters = createReporters({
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
  let failure: Diagnostic | undefined;
  try {
    return (await workspace.run(run, reporters.listener, signals)).exitCode;
  } catch (thrown) {
    if (thrown instanceof InputError) failure = thrown.diagnostic;
    throw thrown;
  } finally {
    reporters.close(failure);
    explainQuestions(invocation, workspace.loader);
  }
}
