import { isAbsolute, relative, sep } from 'node:path';
import type { Diagnostic } from './diagnostic.js';

/** A path as all output shows it: relative to `cwd`, with forward slashes. */
export function displayPath(path: string, cwd: string = process.cwd()): string {
  return isAbsolute(path) ? relative(cwd, path).replaceAll(sep, '/') || '.' : path;
}

/** MSBuild's canonical form, which editors and CI services parse: `file(line,column): error CODE: text [project]`. */
export function formatDiagnostic(diagnostic: Diagnostic, cwd: string = process.cwd()): string {
  const { severity, code, message, file, line, column, project } = diagnostic;
  if (severity === 'message' && !code) return message;
  const position = line ? `(${line}${column ? `,${column}` : ''})` : '';
  const origin = file ? `${displayPath(file, cwd)}${position}` : 'traverse';
  const owner = project && project !== file ? ` [${displayPath(project, cwd)}]` : '';
  return `${origin}: ${severity}${code ? ` ${code}` : ''}: ${message}${owner}`;
}
