import { appendFileSync, existsSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { displayPath, formatDiagnostic } from '../../diagnostics/format.js';
import type { Environment } from '../../platform/environment.js';
import { foldersUpFrom, isInside } from '../../platform/paths.js';
import { defuse } from './defuse.js';
import type { CiService } from './service.js';

/** The runner cuts an annotation here, in the log too. */
const MOST_CHARACTERS = 4096;
/** The runner drops the whole summary of a step that is larger. */
const MOST_SUMMARY_BYTES = 2 ** 20;

function escapeData(text: string): string {
  return defuse(text).replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

function properties(diagnostic: Diagnostic, repository: string): string {
  const { file, line, column, code } = diagnostic;
  // A tool's name, or a file of the SDK or of a package, is no place in the repository.
  const place =
    file && isAbsolute(file) && isInside(repository, file)
      ? { file: displayPath(file, repository), line, col: column }
      : {};
  return Object.entries({ ...place, title: code })
    .flatMap(([name, value]) => (value ? [`${name}=${escapeProperty(String(value))}`] : []))
    .join(',');
}

/** Annotations name files from the top of the repository, which a job may check out below its workspace. */
function checkoutRoot(env: Environment, cwd: string): string {
  const workspace = env.GITHUB_WORKSPACE || cwd;
  const isCheckout = (folder: string): boolean => isInside(workspace, folder) && existsSync(join(folder, '.git'));
  return foldersUpFrom(cwd).findLast(isCheckout) ?? workspace;
}

/** Earlier commands of the step may have written to it. */
function appendSummary(file: string, markdown: string): void {
  const size = (statSync(file, { throwIfNoEntry: false })?.size ?? 0) + Buffer.byteLength(markdown);
  if (size > MOST_SUMMARY_BYTES) throw new Error('the summary of this step is full');
  appendFileSync(file, markdown);
}

export function githubActions(env: Environment, cwd: string): CiService {
  return {
    startGroup: (title) => `::group::${escapeData(title)}`,
    endGroup: '::endgroup::',
    annotation(diagnostic) {
      const command = `${diagnostic.severity} ${properties(diagnostic, checkoutRoot(env, cwd))}`.trimEnd();
      // The log shows the message alone, so the message is the whole diagnostic.
      const text = defuse(formatDiagnostic(diagnostic, cwd));
      const rest = text.slice(MOST_CHARACTERS);
      return `::${command}::${escapeData(text.slice(0, MOST_CHARACTERS))}${rest && `\n${defuse(rest)}`}`;
    },
    publishSummary(markdown) {
      if (env.GITHUB_STEP_SUMMARY) appendSummary(env.GITHUB_STEP_SUMMARY, markdown);
      return undefined;
    },
  };
}
