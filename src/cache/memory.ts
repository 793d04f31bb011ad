import type { Copies } from './copies.js';
import type { OutputCache } from './entries/output-cache.js';
import type { Recorder } from './evidence/recorder.js';
import type { Inputs } from './inputs/inputs.js';
import type { Ledger } from './ledger.js';
import type { Reviewer } from './review.js';
import type { StateFolder } from './state/state-folder.js';

/** What is remembered of tasks, and the means to compare that with the present. */
export interface Memory {
  readonly inputs: Inputs;
  readonly state: StateFolder;
  readonly ledger: Ledger;
  readonly reviewer: Reviewer;
  readonly recorder: Recorder;
  readonly copier: Copies;
  /** Opened by the first task that is not current. None for questions about the graph. */
  readonly cache?: () => Promise<OutputCache>;
}

export interface Policy {
  /** Why every task must run, if it must. */
  readonly force?: string;
  readonly dryRun: boolean;
}
