import type { Position } from '../diagnostics/diagnostic.js';

/** Global properties. Names ignore letter case; values are escaped as MSBuild holds them (`%3B` for a semicolon). */
export type Properties = Readonly<Record<string, string>>;

export interface Item {
  /** The identity, unescaped. */
  readonly include: string;
  /** The element that added the item. */
  readonly position: Position;
  /** Well-known or custom metadata, unescaped; empty when unset. Throws `UnknownValue`. */
  metadata(name: string): string;
  /** The names of the custom metadata, those from item definitions included. */
  metadataNames(): readonly string[];
}

/** A target that the repository's own files define. */
export interface Target {
  readonly name: string;
  readonly position: Position;
  /** Expanded lists of target names. Reading one throws `UnknownValue` where it cannot be known. */
  readonly beforeTargets: readonly string[];
  readonly afterTargets: readonly string[];
  /** False only where its condition is known to be false at the end of the evaluation. */
  readonly mayRun: boolean;
}

/** An evaluated project, from the TypeScript evaluator or from MSBuild in the worker. */
export interface Project {
  readonly path: string;
  readonly globals: Properties;
  /** Unescaped; empty when unset. Throws `UnknownValue`. */
  property(name: string): string;
  /** Throws `UnknownValue`. */
  items(type: string): readonly Item[];
  /** The names of the SDKs that it imports, directly or not, without versions. */
  readonly sdks: readonly string[];
  /** The files that it imports from outside the .NET SDK, in order. */
  readonly imports: readonly string[];
  /** The definitions in force, by lower-case name: one that an SDK overrides later is left out. */
  readonly targets: ReadonlyMap<string, Target>;
  /** From the repository's own files. */
  readonly initialTargets: readonly string[];
  readonly defaultTargets: readonly string[];
}

/** An item that a target returned. Identity and metadata are escaped. */
export interface ReturnedItem {
  readonly include: string;
  readonly metadata: Readonly<Record<string, string>>;
}

/** Real MSBuild, for what the TypeScript evaluator cannot know. Both calls reject with an `InputError`. */
export interface Oracle {
  /** Evaluates the project whole: no read of the result throws. */
  evaluate(path: string, globals: Properties): Promise<Project>;
  /** Runs one target and gives what it returns; nothing where the project lacks the target. */
  runTarget(path: string, globals: Properties, target: string): Promise<readonly ReturnedItem[]>;
}
