import type { Diagnostic, Position } from '../diagnostics/diagnostic.js';
import type { Properties } from '../msbuild/model.js';

/** The targets that a traversal passes on to what it lists. */
export const TRAVERSAL_TARGETS = ['Build', 'Clean', 'Rebuild', 'Test', 'VSTest', 'Pack', 'Publish'] as const;
export type TraversalTarget = (typeof TRAVERSAL_TARGETS)[number];

/** A node is a file plus its global properties. There is one object for each. */
interface NodeBase {
  /** `nodeId(path, globals)`. */
  readonly id: string;
  /** Absolute. For a command, its folder. */
  readonly path: string;
  readonly globals: Properties;
  /** Why MSBuild had to be asked about this node, if it was. */
  readonly asked?: string;
}

export interface Edge<To extends Node = Node> {
  readonly to: To;
  readonly position: Position;
  /** The `Targets` metadata. Empty means the default targets in a build, and the step's own target otherwise. */
  readonly targets: readonly string[];
  /** Whether the project compiles against the other, and whether its own dependants then do too. */
  readonly use?: 'private' | 'shared';
  /** Set on an indirect reference that needs another framework than the projects in between do. */
  readonly transitive?: boolean;
}

/** One build of a project. A multi-targeted project has an outer node, and an inner node for each framework. */
export interface ProjectNode extends NodeBase {
  readonly kind: 'project';
  /** Whether it imports the common targets, and so is restored and builds its references. One that does not is a *script*. */
  readonly common: boolean;
  /** Every framework that the project file targets. */
  readonly frameworks: readonly string[];
  /** The one that this node builds; none for an outer node or a script. */
  readonly framework?: string;
  /** Of an outer node: the inner builds. */
  readonly inner: readonly ProjectNode[];
  /** Whether a target of the repository runs in this outer node before the inner builds start. */
  readonly preparesInner: boolean;
  /** What must be built first: the exact variants that MSBuild would build, solution dependencies and commands too. */
  readonly references: readonly Edge[];
}

/** References that a traversal runs together: at the same time, or one by one in this order. */
export interface Batch {
  readonly edges: readonly Edge[];
  readonly parallel: boolean;
}

/** `stop` is MSBuild's ErrorAndStop, `excuse` WarnAndContinue or true, and `continue` ErrorAndContinue. */
export type OnError = 'stop' | 'excuse' | 'continue';

/** What a traversal does for one target. */
export interface Step {
  /** Targets of the same traversal that run first, in order: Build before Test; Clean, then Build, for Rebuild. */
  readonly first: readonly TraversalTarget[];
  /** One after another. Skipped references, and those that are switched off for this target, are left out. */
  readonly batches: readonly Batch[];
  readonly onError: OnError;
  readonly stopOnFirstFailure: boolean;
  readonly skipNonexistentTargets: boolean;
  /** Whether targets of the user take part in this step. MSBuild then runs the file, and may change `batches`. */
  readonly hooked: boolean;
}

export interface Skip {
  readonly path: string;
  /** The rule's message. */
  readonly reason: string;
  /** The reference that was dropped. */
  readonly position: Position;
}

/** A traversal project or a solution. */
export interface TraversalNode extends NodeBase {
  readonly kind: 'traversal';
  readonly solution: boolean;
  /** The steps that were loaded: the one asked for, and those that come first. */
  readonly steps: ReadonlyMap<TraversalTarget, Step>;
  /** What ShouldSkipProject rules dropped. */
  readonly skipped: readonly Skip[];
  /** Whether the file has package references of its own, and so is restored too. */
  readonly hasPackages: boolean;
}

/** A `TraverseCommand` item. It is a member of its traversal's steps for each target that it has a command for. */
export interface CommandNode extends NodeBase {
  readonly kind: 'command';
  readonly position: Position;
  readonly commands: Readonly<Partial<Record<TraversalTarget, string>>>;
  /** Patterns relative to `path`. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** What it comes after. */
  readonly references: readonly Edge[];
}

export type Node = ProjectNode | TraversalNode | CommandNode;

/** What an entry reaches for one target. It has no cycle and no missing project. */
export interface Graph {
  readonly entry: Node;
  readonly target: TraversalTarget;
  /** Dependencies first. */
  readonly nodes: readonly Node[];
  readonly skipped: readonly Skip[];
  readonly warnings: readonly Diagnostic[];
}

/** The projects and commands that a verb is narrowed to. What they need is built whether it is here or not. */
export interface Selection {
  /** By path, each with the reason in lines to print: for `--affected`, the chain from the changed file to it. */
  readonly paths: ReadonlyMap<string, readonly string[]>;
}

export interface SelectionOptions {
  readonly projects: readonly string[];
  readonly excludes: readonly string[];
  readonly affected?: { readonly base?: string };
  /** `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
}

/** A project as people think of it: all the nodes of one path. `list`, `graph` and `sln` show these. */
export interface ListedProject {
  readonly path: string;
  readonly kind: 'project' | 'command';
  /** The union over its frameworks. */
  readonly references: readonly string[];
  readonly frameworks: readonly string[];
  /** The traversals that lead to it, from the entry down; empty where only a project's reference does. */
  readonly traversals: readonly string[];
}
