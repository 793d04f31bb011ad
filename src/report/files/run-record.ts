import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { RunResult } from '../../schedule/events.js';

/** A run as the files record it: one that bad input stopped has no result of its own. */
export interface RunRecord extends Omit<RunResult, 'exitCode'> {
  readonly exitCode: number;
  readonly verb: string;
  readonly failure?: Diagnostic;
}
