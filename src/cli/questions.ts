import { remark } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import { reaches } from '../diagnostics/verbosity.js';
import type { GraphLoader } from '../graph/loader.js';
import type { Invocation } from './invocation.js';

/** Under `-v detailed`, says on standard error which projects MSBuild had to be asked about, and why. */
export function explainQuestions(invocation: Invocation, loader: GraphLoader): void {
  if (!reaches(invocation.verbosity, 'detailed')) return;
  const lines = [...loader.evaluations.questions].map(
    ([path, reason]) => `MSBuild was asked about ${displayPath(path, invocation.cwd)}: ${reason}`,
  );
  invocation.report(remark(lines.join('\n') || 'The graph was read without MSBuild.'));
}
