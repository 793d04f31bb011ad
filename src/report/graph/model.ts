import type { PastTask } from '../../schedule/events.js';

// The page's browser code shares this file and outline.ts, so neither may import from Node.

export interface ViewProject {
  readonly path: string;
  /** The file name without its extension, or the path where two projects share one. */
  readonly name: string;
  readonly kind: 'project' | 'command';
  readonly references: readonly string[];
  readonly frameworks: readonly string[];
  /** The traversal that lists it; none where only a project's reference leads to it. */
  readonly traversal?: string;
  /** Under `--affected`, of a project that a change reaches: the chain from the file to it. */
  readonly affected?: readonly string[];
}

export interface ViewTraversal {
  readonly path: string;
  readonly parent?: string;
}

export interface ViewSkip {
  readonly path: string;
  readonly name: string;
  readonly reason: string;
  readonly traversal?: string;
}

/** A graph as every format shows it, and the data of `--format json`. Paths are as output shows them. */
export interface GraphView {
  readonly version: 1;
  readonly entry: string;
  /** Parents first. */
  readonly traversals: readonly ViewTraversal[];
  /** Dependencies first. */
  readonly projects: readonly ViewProject[];
  readonly skipped: readonly ViewSkip[];
}

/** What the page holds. */
export interface PageData extends GraphView {
  readonly title: string;
  readonly lastRun: readonly PastTask[];
}
