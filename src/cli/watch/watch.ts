import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../diagnostics/diagnostic.js';
import { displayPath } from '../../diagnostics/format.js';
import { foldersUpFrom } from '../../platform/paths.js';
import { inertText } from '../../report/ci/service.js';
import type { Listener } from '../../schedule/events.js';
import type { StopSignals, Workspace } from '../../workspace/model.js';
import { reportFault } from '../faults.js';
import type { Invocation } from '../invocation.js';
import { INTERRUPTED } from '../signals.js';
import { withWorkspace } from '../with-workspace.js';
import { Changes } from './changes.js';
import { Trail } from './trail.js';

/** Runs the verb once and reports it. Resolves to the exit code. */
type Round = (workspace: Workspace, observer: Listener) => Promise<number>;

/** Runs a round, then another after each change, until a signal ends it. Each round reads the repository anew. */
export async function watch(invocation: Invocation, round: Round, { cancel }: StopSignals): Promise<number> {
  const { flags, cwd, env, verbosity } = invocation;
  const options = { ...invocation.workspaceOptions(), keepWorkers: true };
  const sdkSettings = foldersUpFrom(cwd).map((folder) => join(folder, 'global.json'));
  const trail = new Trail(
    (['report', 'junit', 'trace'] as const).flatMap((flag) => flags.all(flag)),
    sdkSettings,
  );
  const changes = new Changes(invocation.report);
  const say = (text: string): void =>
    void (flags.has('json') ? process.stderr : process.stdout).write(`${inertText(text, env)}\n`);
  const observe: Listener = (event) => void (event.kind === 'finished' && trail.addTask(event));
  const outlive = (thrown: unknown): number => {
    if (thrown instanceof InputError) trail.addFault(thrown.diagnostic);
    return cancel.aborted ? INTERRUPTED : reportFault(thrown, verbosity === 'diagnostic');
  };

  while (!cancel.aborted) {
    const began = Date.now();
    trail.beginRound();
    const root = await withWorkspace(options, async (workspace) => {
      const exitCode = await round(workspace, observe).catch(outlive);
      trail.endRound(workspace.footprint(), exitCode === 0);
      return workspace.root;
    });
    if (cancel.aborted) break;
    // The events of the run's last writes are still on their way, and belong to the run.
    await nextTurn();
    const due = changes.next(trail, root, began, cancel);
    say('Watching for changes. Ctrl-C ends it.');
    // The temporary file of a safe save comes first, and has gone.
    const [first, ...others] = (await due).sort((a, b) => Number(existsSync(b)) - Number(existsSync(a)));
    if (first && !cancel.aborted)
      say(`\n${displayPath(first, cwd)}${others.length ? ` and ${others.length} more` : ''} changed.`);
  }
  changes.close();
  return INTERRUPTED;
}
