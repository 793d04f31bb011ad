import { escapeText } from '../markup.js';
import type { Summary } from '../summary.js';

/** GitHub refuses a step summary over 1 MiB. Escaping makes at most six bytes of one character. */
const MAX_CHARACTERS = 150_000;

/** Markdown is not read inside `pre`, so names and messages stay text. */
function verbatim(lines: readonly string[]): string {
  const text = lines.join('\n');
  const shown = text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}\n(The log has the rest.)` : text;
  return text ? `<pre>\n${escapeText(shown)}\n</pre>\n\n` : '';
}

/** The summary for the page of a CI run. The log is not at hand there, so the errors are repeated. */
export function markdownSummary(summary: Summary, errors: readonly string[]): string {
  const { verdict, counts, details, failures } = summary;
  const lines = [...details, ...errors, ...failures.flatMap(({ title, lines }) => [title, ...lines])];
  return `### traverse: ${verdict}\n\n${counts}\n\n${verbatim(lines)}`;
}
