import type { Node, OnError } from '../graph/model.js';

/**
 * What traverse or a running build wants to know of a project: what its targets return (`answer`), a few evaluated
 * properties, the whole evaluation (`description`), or what NuGet needs in order to restore it.
 */
export type Question = 'answer' | 'properties' | 'description' | 'restore';

/** The verbs whose outputs follow from their inputs, and so can be skipped or cached. */
export const MAKING_VERBS: readonly string[] = ['build', 'pack', 'publish'];

/** One unit of work: targets of one node. */
export interface Task {
  readonly id: string;
  readonly node: Node;
  /** As reports name it: `restore`, `build`, `clean`, `test`, `pack`, `publish`, or the target given to `run`. */
  readonly verb: string;
  /** The MSBuild targets; empty for the default ones. */
  readonly targets: readonly string[];
  /** Whether a project without the target passes. */
  readonly optional: boolean;
  /** Whether it has work of its own. A task that only groups its stages, as a traversal without hooks does, has none. */
  readonly acts: boolean;
  /** A question raises no event: its diagnostics become those of the task that asked. */
  readonly question?: Question;
  /** What runs before it, one stage after another. */
  readonly stages: readonly Stage[];
  /** What MSBuild is likely to ask for while it runs this task. It only informs estimates and reports. */
  readonly expected?: readonly Stage[];
}

export interface Stage {
  readonly tasks: readonly Task[];
  /** One at a time, in this order. */
  readonly serial: boolean;
  readonly stopOnFirstFailure: boolean;
  readonly onError: OnError;
  /** What follows uses its results, so not even `--keep-going` goes past a failure here. */
  readonly required?: boolean;
}

/** Tasks that run at the same time, and that must all pass. */
export function prerequisites(tasks: readonly Task[]): Stage {
  return { tasks, serial: false, stopOnFirstFailure: false, onError: 'stop', required: true };
}

export function tasksOf(stages: readonly Stage[]): Task[] {
  return stages.flatMap((stage) => stage.tasks);
}
