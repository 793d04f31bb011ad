import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../diagnostics/diagnostic.js';
import { displayPath } from '../../diagnostics/format.js';
import { inertText } from '../../report/ci/service.js';
import type { Footprint, StopSignals, Workspace } from '../../workspace/model.js';
import { reportFault } from '../faults.js';
import type { Invocation } from '../invocation.js';
import { INTERRUPTED } from '../signals.js';
import { withWorkspace } from '../with-workspace.js';
import { Changes } from './changes.js';

type Round = (workspace: Workspace) => Promise<number>;

/** Runs a round, then another after each change, until a signal ends it. Each round reads the repository anew. */
export async function watch(invocation: Invocation, round: Round, { cancel }: StopSignals): Promise<number> {
  const { flags, cwd, env, verbosity } = invocation;
  const options = { ...invocation.workspaceOptions(), keepWorkers: true };
  const reports = (['report', 'junit', 'trace'] as const).flatMap((flag) => flags.all(flag));
  const say = (text: string): void =>
    void (flags.has('json') ? process.stderr : process.stdout).write(`${inertText(text, env)}\n`);
  const changes = new Changes(invocation.report);
  let footprint = footprintOf([options.entry], reports);

  while (!cancel.aborted) {
    const began = Date.now();
    const root = await withWorkspace(options, async (workspace) => {
      try {
        // A run that stopped early did not read all that matters, so what the earlier ones read still counts.
        const whole = (await round(workspace)) === 0;
        footprint = union(whole ? footprintOf([options.entry], reports) : footprint, workspace.footprint());
      } catch (thrown) {
        if (!cancel.aborted) reportFault(thrown, verbosity === 'diagnostic');
        const broken = thrown instanceof InputError ? thrown.diagnostic.file : undefined;
        footprint = union(footprint, workspace.footprint(), footprintOf(broken ? [broken] : [], []));
      }
      return workspace.root;
    });
    if (cancel.aborted) break;
    // The events of the run's last writes are still on their way, and belong to the run.
    await nextTurn();
    const due = changes.next(footprint, root, began, cancel);
    say('Watching for changes. Ctrl-C ends it.');
    const [first, ...others] = await due;
    if (first && !cancel.aborted)
      say(`\n${displayPath(first, cwd)}${others.length ? ` and ${others.length} more` : ''} changed.`);
  }
  changes.close();
  return INTERRUPTED;
}

function footprintOf(inputs: readonly string[], outputs: readonly string[]): Footprint {
  return { inputs: new Set(inputs), folders: new Set(), outputs: new Set(outputs) };
}

function union(...footprints: Footprint[]): Footprint {
  const all = (kind: keyof Footprint): Set<string> => new Set(footprints.flatMap((each) => [...each[kind]]));
  return { inputs: all('inputs'), folders: all('folders'), outputs: all('outputs') };
}
