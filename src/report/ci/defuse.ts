// The agents search with .NET's culture-aware comparisons, which pass over control and zero-width characters.
// So anything but printable ASCII may stand inside a marker, and only a visible character breaks one.
const IGNORED = '[^ -~\\n]*';

/** `##[` and `##vso[` are found anywhere in a line. Azure Pipelines warns of a `##vso` that starts no command. */
const HASH_MARKER = new RegExp(`#(?=${IGNORED}#${IGNORED}(?:\\[|v${IGNORED}s${IGNORED}o))`, 'gi');

/** GitHub Actions reads `::` at the start of a line, after white space. */
const COLON_MARKER = new RegExp(`(^|[\\r\\n])([^!-~\\r\\n]*):(?=${IGNORED}:)`, 'g');

/** Breaks every marker of a log command with a space. */
export function defuse(text: string): string {
  return text.replace(HASH_MARKER, '# ').replace(COLON_MARKER, '$1$2: ');
}
