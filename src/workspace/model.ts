import type { Verbosity } from '../diagnostics/verbosity.js';
import type { GraphLoader } from '../graph/loader.js';
import type { Graph, Selection, SelectionOptions, TraversalTarget } from '../graph/model.js';
import type { Oracle, Properties } from '../msbuild/model.js';
import type { Environment } from '../platform/environment.js';
import type { TestOptions } from '../runners/tests/request.js';
import type { Listener, PastTask, RunResult } from '../schedule/events.js';

export interface WorkspaceOptions {
  /** The absolute path of a traversal, solution or project file. */
  readonly entry: string;
  readonly cwd: string;
  readonly env: Environment;
  /** All global properties, those that `-c`, `-r`, `-o` and the verb imply included. */
  readonly globals: Properties;
  /** `-f`. */
  readonly framework?: string;
  /** `-m`. */
  readonly slots: number;
  /** Whether workers come from the background process. */
  readonly daemon: boolean;
  /** Whether workers stay with this process after `close`, for its next workspace. */
  readonly keepWorkers?: boolean;
  readonly portable: boolean;
  readonly verbosity: Verbosity;
}

export interface RunOptions {
  readonly verb: 'build' | 'test' | 'pack' | 'publish' | 'clean' | 'rebuild' | 'restore' | 'run';
  /** Of `run`. */
  readonly targets: readonly string[];
  readonly selection: SelectionOptions;
  readonly restore: boolean;
  /** `-restoreProperty`. */
  readonly restoreGlobals?: Properties;
  readonly build: boolean;
  readonly onFailure: 'default' | 'keep-going' | 'fail-fast';
  readonly dryRun: boolean;
  readonly force: boolean;
  /** `-bl`: an absolute path. */
  readonly binaryLog?: string;
  /** `-warnaserror`: an empty list means every warning. */
  readonly warningsAsErrors?: readonly string[];
  readonly warningsNotAsErrors?: readonly string[];
  /** `-nowarn`, `-warnasmessage`. */
  readonly warningsAsMessages: readonly string[];
  readonly tests: TestOptions;
}

export interface StopSignals {
  /** Tasks get a short time to clean up. */
  readonly cancel: AbortSignal;
  /** Tasks end at once. */
  readonly kill: AbortSignal;
}

/** What the files of a finished run were: `--watch` follows these. Paths are absolute. */
export interface Footprint {
  /** Files that were read or tested for. */
  readonly inputs: ReadonlySet<string>;
  /** Those of the inputs that were there. */
  readonly found: ReadonlySet<string>;
  /** Folders that were listed: a new or deleted entry in one is a change. */
  readonly folders: ReadonlySet<string>;
  /** Those of the folders whose entries changed while a task that had listed them ran. */
  readonly moved: ReadonlySet<string>;
  readonly outputs: ReadonlySet<string>;
}

/** What is on record of one task. */
export interface Provenance {
  /** The task's id. */
  readonly task: string;
  readonly lastReason: string;
  /** Why it runs every time, if it does. */
  readonly opaque?: string;
  /** In words. */
  readonly inputs: readonly string[];
}

/** One command's view of a repository. It reads each project file once, so open a new one to see changes. */
export interface Workspace {
  /** The top of the repository, which holds `.traverse/`. */
  readonly root: string;
  /** Starts a worker on first use. */
  readonly oracle: Oracle;
  readonly loader: GraphLoader;
  graph(target: TraversalTarget): Promise<Graph>;
  /** Nothing where the options narrow nothing. */
  select(graph: Graph, options: SelectionOptions): Promise<Selection | undefined>;
  /** Rejects with an `InputError` before anything is built or deleted; otherwise the last event is `ended`. */
  run(options: RunOptions, listener: Listener, signals: StopSignals): Promise<RunResult>;
  /** After `run`. */
  footprint(): Footprint;
  /** After `run`: the records that it consulted for a project. */
  provenance(project: string): readonly Provenance[];
  lastRun(): Promise<readonly PastTask[]>;
  /** Gives up the workers. */
  close(): Promise<void>;
}
