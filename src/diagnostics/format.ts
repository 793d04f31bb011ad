import { isAbsolute, parse, relative, sep } from 'node:path';
import type { Diagnostic } from './diagnostic.js';

const PLAIN_NAMES = /^(\/[^/.][^/]*)+$/;

/** A path as all output shows it: relative to `cwd`, with forward slashes. */
export function displayPath(path: string, cwd: string = process.cwd()): string {
  if (!isAbsolute(path)) return path;
  // relative() takes ten times as long over what most paths are: plain names beneath the current folder.
  if (sep === '/' && path.startsWith(cwd) && PLAIN_NAMES.test(path.slice(cwd.length)))
    return path.slice(cwd.length + 1);
  return relative(cwd, path).replaceAll(sep, '/') || '.';
}

/** As `displayPath`, but a file that shares only the disk's root with `cwd`, as those of the SDK do, keeps its full path. */
export function displayLocation(file: string, cwd: string = process.cwd()): string {
  const shown = displayPath(file, cwd);
  const climbsToRoot = shown.startsWith('../') && shown.startsWith(`${displayPath(parse(cwd).root, cwd)}/`);
  return climbsToRoot ? file.replaceAll(sep, '/') : shown;
}

/** MSBuild's canonical form, which editors and CI services parse: `file(line,column): error CODE: text [project]`. */
export function formatDiagnostic(diagnostic: Diagnostic, cwd?: string): string {
  const { severity, code, message, file, line, column, project } = diagnostic;
  if (severity === 'message' && !code) return message;
  const position = line ? `(${line}${column ? `,${column}` : ''})` : '';
  const origin = file ? `${displayLocation(file, cwd)}${position}` : 'traverse';
  const owner = project && project !== file ? ` [${displayLocation(project, cwd)}]` : '';
  return `${origin}: ${severity}${code ? ` ${code}` : ''}: ${message}${owner}`;
}
