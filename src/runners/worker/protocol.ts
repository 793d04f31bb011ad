import type { Severity } from '../../diagnostics/diagnostic.js';
import type { Properties, ReturnedItem } from '../../msbuild/model.js';
import type { Environment } from '../../platform/environment.js';

/** The messages between traverse and the C# worker in `worker/`, one JSON object a line. */

export interface SessionSettings {
  readonly env: Environment;
  readonly cwd: string;
  readonly verbosity: string;
  /** The .NET installation, then the package folders, each with a trailing separator. */
  readonly immutable: readonly string[];
  /** The start of the names of this worker's binary logs. */
  readonly binaryLog?: string;
  /** An empty list means every warning. */
  readonly warningsAsErrors?: readonly string[];
  readonly warningsNotAsErrors?: readonly string[];
  readonly warningsAsMessages?: readonly string[];
}

/** The targets that MSBuild may skip by the times of their files. */
export interface Sparing {
  readonly spared: readonly string[];
  /** None is spared unless the project has these properties. */
  readonly where?: Properties;
}

export interface ItemBatch {
  readonly type: string;
  readonly items: readonly ReturnedItem[];
}

export interface Order {
  readonly path: string;
  readonly globals: Properties;
  /** None where the project is only evaluated; empty for its default targets. */
  readonly targets?: readonly string[];
  readonly optional?: boolean;
  /** Whether and why the evaluated project serves later orders of this command. */
  readonly keep: 'nothing' | 'question' | 'build' | 'always';
  /** Whether calls of the MSBuild task come to traverse. */
  readonly intercept?: boolean;
  readonly solution?: boolean;
  readonly restoring?: boolean;
  /** If given, targets run whatever the times of their outputs, but for the spared ones. */
  readonly force?: Sparing;
  /** Properties that name files to delete first, where all targets are forced. */
  readonly discard?: readonly string[];
  /** Added before any target runs. Each batch is a message of its own, since all may be too long for one string. */
  readonly items?: Iterable<ItemBatch>;
  /** Targets to run afterwards, where the project has them, for their answers. */
  readonly offer?: readonly string[];
  /** Targets of which to say whether the project has them. */
  readonly probe?: readonly string[];
  /** Targets whose hooks are to be named, each in a property `TARGET.Hooks`. */
  readonly hooked?: readonly string[];
  readonly properties?: readonly string[];
  readonly uses?: boolean;
  readonly describe?: boolean;
}

/** What targets returned, by their names. */
export type Answers = Readonly<Record<string, readonly ReturnedItem[]>>;

/** A project with the caller's global properties, changed so. */
export interface Callee {
  readonly path: string;
  readonly set: Properties;
  readonly unset: readonly string[];
}

/** One call of the MSBuild task. */
export interface Call {
  readonly projects: readonly Callee[];
  readonly targets: readonly string[];
  readonly optional: boolean;
}

/** `here` has the worker make the call itself. */
export type Reply = { readonly here: true } | { readonly passed: boolean; readonly answers: Answers };

export interface WorkerDiagnostic {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  /** May be relative to the project, or the name of a tool. */
  readonly file?: string;
  readonly project?: string;
  readonly line: number;
  readonly column: number;
  readonly target?: string;
}

export type EntryKind = 'file' | 'folder' | 'any';

export interface ObservedTask {
  readonly name: string;
  /** Where it is invoked; none within the .NET SDK. */
  readonly file?: string;
  readonly line: number;
  /** What its relative paths start from. */
  readonly folder: string;
  readonly target: string;
  /** The targets that have called that one, and so decide whether it runs. */
  readonly callers?: readonly string[];
  /** Whether its target declares both Inputs and Outputs. */
  readonly declared: boolean;
  /** Within the SDK, only the values that may name a changeable file, except for Copy and PackTask. */
  readonly parameters: Readonly<Record<string, readonly string[]>>;
}

/** A target that declares Inputs and Outputs. One that MSBuild finds up to date is reported again, as skipped. */
export interface ObservedTarget {
  readonly name: string;
  readonly skipped?: boolean;
  readonly sdk?: boolean;
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
}

/** What MSBuild saw, outside the immutable folders. `task` is the one that was running, if any. */
export interface Observed {
  /** False where this MSBuild could not be traced. */
  readonly complete: boolean;
  /** When the first of it was read, as `Date.now()` counts. */
  readonly since: number;
  /** Project files and imports from outside the .NET SDK, packages' included. */
  readonly imports: readonly string[];
  /** By property functions. */
  readonly reads: readonly string[];
  /** The task assemblies that the worker holds. */
  readonly assemblies: readonly string[];
  readonly variables: readonly string[];
  /** Property functions whose result no file holds. */
  readonly functions: readonly string[];
  readonly probes: readonly { path: string; kind: EntryKind; found: boolean; task?: string }[];
  readonly listings: readonly { folder: string; kind: EntryKind; pattern: string; names: string[]; task?: string }[];
  readonly targets: readonly ObservedTarget[];
  readonly tasks: readonly ObservedTask[];
}

/** An evaluated project, whole. Values are unescaped. */
export interface Description {
  readonly properties: Readonly<Record<string, string>>;
  readonly items: readonly {
    type: string;
    include: string;
    file: string;
    recursiveDir: string;
    metadata: Readonly<Record<string, string>>;
  }[];
  readonly imports: readonly string[];
  readonly targets: readonly {
    name: string;
    file: string;
    line: number;
    column: number;
    before: string;
    after: string;
  }[];
  readonly initialTargets: readonly string[];
  readonly defaultTargets: readonly string[];
}

/** All but the first two are absent where the project could not be evaluated. */
export interface Done {
  readonly passed: boolean;
  readonly diagnostics: readonly WorkerDiagnostic[];
  readonly answers?: Answers;
  /** Which of the answers are those of the ordered targets. */
  readonly returned?: readonly string[];
  /** Which of the offered and probed targets exist. */
  readonly defined?: readonly string[];
  readonly properties?: Readonly<Record<string, string>>;
  readonly observed?: Observed;
  /** Whether every target was forced. */
  readonly sparedNone?: boolean;
  /** The FileWrites items. */
  readonly written?: readonly string[];
  /** The assemblies beside the project's own that its code uses. */
  readonly uses?: readonly string[];
  readonly description?: Description;
}

export interface Ended {
  readonly binaryLogs: readonly string[];
  /** False where it holds a task assembly that may change. */
  readonly reusable: boolean;
}

export type FromWorker =
  | ({ op: 'call'; id: number } & Call)
  | ({ op: 'done'; id: number } & Done)
  | ({ op: 'ended' } & Ended)
  | { op: 'merged'; fault?: string };

export type ToWorker =
  | ({ op: 'begin' } & SessionSettings)
  | ({ op: 'items' } & ItemBatch)
  | ({ op: 'run'; id: number } & Omit<Order, 'items'>)
  | { op: 'reply'; id: number; park: true }
  | { op: 'reply'; id: number; replies: readonly Reply[] }
  | { op: 'cancel' }
  | { op: 'end' }
  | { op: 'merge'; parts: readonly string[]; file: string };
