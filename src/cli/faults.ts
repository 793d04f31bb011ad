import { USAGE } from '../diagnostics/codes/usage.js';
import { type Diagnostic, error, InputError, messageOf } from '../diagnostics/diagnostic.js';
import { formatDiagnostic } from '../diagnostics/format.js';
import { remedyFor } from '../platform/refusals.js';
import { inertText } from '../report/ci/service.js';

export function report(diagnostic: Diagnostic): void {
  process.stderr.write(`${inertText(formatDiagnostic(diagnostic), process.env)}\n`);
}

/** Prints one coded line for whatever a command threw, and gives the exit code. */
export function reportFault(thrown: unknown, withStack: boolean): 1 | 2 {
  if (thrown instanceof InputError) {
    report(thrown.diagnostic);
    return 2;
  }
  const { syscall, stack } = (thrown ?? {}) as Partial<NodeJS.ErrnoException>;
  const text = messageOf(thrown).replace(/\.?\s*$/, '.');
  const diagnostic = syscall
    ? error(USAGE.systemFault, `${text} ${remedyFor(thrown) ?? 'Check the path and its permissions.'}`)
    : error(USAGE.internalFault, `${text} This is a fault in traverse; -v diagnostic shows where it arose.`);
  report(withStack && stack ? { ...diagnostic, message: `${diagnostic.message}\n${stack}` } : diagnostic);
  return 1;
}
