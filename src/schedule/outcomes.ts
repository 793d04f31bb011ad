import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import type { Task } from '../plan/task.js';
import { addNew } from '../platform/collections.js';
import type { Finished, Outcome } from './events.js';
import type { Verdict } from './runner.js';

export function blockedBy(failure: Task | 'cancelled', diagnostics: readonly Diagnostic[] = []): Outcome {
  if (failure === 'cancelled') return { status: 'blocked', reason: 'the run was cancelled', diagnostics };
  return { status: 'blocked', reason: `${displayPath(failure.node.path)} failed`, diagnostics, blockedBy: failure };
}

export function failed(reason: string, diagnostics: readonly Diagnostic[]): Outcome {
  return { status: 'failed', reason, diagnostics };
}

export function skipped(reason: string): Outcome {
  return { status: 'skipped', reason, diagnostics: [] };
}

/** The outcome of a task that cannot go on, if any of what it needed failed. A failed question is its own failure. */
export function stoppedBy(verdicts: readonly Verdict[]): Outcome | undefined {
  const failure = verdicts.find((verdict) => verdict.failure)?.failure;
  if (!failure) return undefined;
  if (failure === 'cancelled' || !failure.question) return blockedBy(failure);
  const diagnostics = verdicts.flatMap((verdict) => (verdict.failure ? (verdict.outcome?.diagnostics ?? []) : []));
  return failed(`MSBuild could not read ${displayPath(failure.node.path)}`, withoutEchoes(diagnostics));
}

/** A fault in a shared file, such as nuget.config, is met by every project. One with a code may be the project's own. */
function withoutEchoes(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>();
  return diagnostics.filter(({ code, file, message }) => code || addNew(seen, `${file}\0${message}`));
}

/** Whether a run found nothing to do. */
export function isIdle(finished: readonly Finished[]): boolean {
  return finished.every(({ outcome }) => outcome.status === 'up-to-date' || outcome.status === 'skipped');
}
