import type { Node, OnError } from '../graph/model.js';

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
  /** False for a traversal that only passes the verb on. */
  readonly acts: boolean;
  /** What runs before it, one stage after another. */
  readonly stages: readonly Stage[];
}

export interface Stage {
  readonly tasks: readonly Task[];
  /** One at a time, in this order. */
  readonly serial: boolean;
  readonly stopOnFirstFailure: boolean;
  readonly onError: OnError;
}
