import { resolve } from 'node:path';
import { runOptionsOf } from './cli/arguments/run-options.js';
import type { Verb } from './cli/arguments/verbs.js';
import { type Invocation, readInvocation } from './cli/invocation.js';
import { withReleaseDefault } from './cli/release-default.js';
import { ownSignals } from './cli/signals.js';
import { withWorkspace } from './cli/with-workspace.js';
import { USAGE } from './diagnostics/codes/usage.js';
import { type Diagnostic, InputError } from './diagnostics/diagnostic.js';
import { listProjects } from './graph/listing.js';
import type { ListedProject, Skip } from './graph/model.js';
import type { Environment } from './platform/environment.js';
import type { Listener, RunResult } from './schedule/events.js';
import type { RunOptions } from './workspace/model.js';

export { type Diagnostic, InputError } from './diagnostics/diagnostic.js';
export { formatDiagnostic } from './diagnostics/format.js';
export type { ListedProject, Skip } from './graph/model.js';
export type { BuildEvent, Finished, Outcome, RunResult, Status, TestCase } from './schedule/events.js';

export interface Options {
  /** A traversal, solution or project file, or a folder that holds one. The default is `cwd`. */
  readonly entry?: string;
  /** Global properties, as `-p` gives them. */
  readonly properties?: Readonly<Record<string, string>>;
  /** Any further flags of the verb, as on the command line: `['-c', 'Release', '--affected']`. */
  readonly args?: readonly string[];
  readonly cwd?: string;
  readonly env?: Environment;
}

export interface WorkOptions extends Options {
  /** What the verb `run` runs. */
  readonly target?: string;
  readonly onEvent?: Listener;
  /** Cancels the run, which then ends with the exit code 130. */
  readonly signal?: AbortSignal;
}

export interface ProjectGraph {
  /** The selected projects, dependencies first. Paths are absolute. */
  readonly projects: readonly ListedProject[];
  readonly skipped: readonly Skip[];
  readonly warnings: readonly Diagnostic[];
}

/** Loads the graph that `traverse build` would build. Rejects with an {@link InputError} on bad input. */
export async function loadGraph(options: Options = {}): Promise<ProjectGraph> {
  const invocation = invocationOf('list', [], options);
  return withWorkspace(invocation.workspaceOptions(), async (workspace) => {
    const graph = await workspace.graph('Build');
    const projects = listProjects(graph, await workspace.select(graph, invocation.selection));
    return { projects, skipped: graph.skipped, warnings: graph.warnings };
  });
}

/** Plans and runs a verb, and prints nothing. A failed task shows in the result; bad input rejects. */
export async function run(verb: RunOptions['verb'], options: WorkOptions = {}): Promise<RunResult> {
  const invocation = invocationOf(verb, verb === 'run' ? [options.target ?? ''] : [], options);
  const { onEvent = (): void => undefined, signal } = options;
  const work = runOptionsOf(invocation);
  try {
    const place = await withReleaseDefault(invocation);
    return await withWorkspace(place, (workspace) => workspace.run(work, onEvent, ownSignals(signal)));
  } catch (thrown) {
    if (!signal?.aborted) throw thrown;
    return { exitCode: 130, ms: 0, dryRun: work.dryRun, finished: [], skipped: [], criticalPath: [] };
  }
}

/** Options go through the command line's reader, so that both mean the same, Directory.Build.rsp included. */
function invocationOf(verb: Verb, operands: readonly string[], options: Options): Invocation {
  const { entry = '.', properties = {}, args = [], cwd = process.cwd(), env = process.env } = options;
  const escape = (sign: string): string => `%${sign.charCodeAt(0).toString(16)}`;
  const pairs = Object.entries(properties).map(([name, value]) => `-p:${name}=${value.replace(/[;,"]/g, escape)}`);
  const invocation = readInvocation(verb, [...operands, resolve(cwd, entry), ...pairs, ...args], {
    cwd: resolve(cwd),
    env,
  });
  if (!invocation) throw new InputError(USAGE.unknownFlag, '--help belongs to the command line. Remove it from args.');
  return invocation;
}
