import { appendFileSync, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { displayPath, formatDiagnostic } from '../../diagnostics/format.js';
import type { Environment } from '../../msbuild/model.js';
import { defuse } from './defuse.js';
import type { CiService } from './service.js';

function escapeData(text: string): string {
  return defuse(text).replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

function properties(diagnostic: Diagnostic, repository: string): string {
  const { file, line, endLine, code } = diagnostic;
  // The service takes columns only for an annotation within one line.
  const columns = endLine && endLine !== line ? {} : { col: diagnostic.column, endColumn: diagnostic.endColumn };
  const place = file ? { file: displayPath(file, repository), line, endLine, ...columns } : {};
  return Object.entries({ ...place, title: code })
    .flatMap(([name, value]) => (value ? [`${name}=${escapeProperty(String(value))}`] : []))
    .join(',');
}

/** Annotations name files from the top of the repository, which a job may check out below its workspace. */
function checkoutRoot(env: Environment, cwd: string): string {
  const workspace = env.GITHUB_WORKSPACE || cwd;
  let root = workspace;
  for (let folder = cwd; folder.startsWith(workspace) && folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) root = folder;
  }
  return root;
}

export function githubActions(env: Environment, cwd: string): CiService {
  return {
    startGroup: (title) => `::group::${escapeData(title)}`,
    endGroup: '::endgroup::',
    annotation(diagnostic) {
      const command = `${diagnostic.severity} ${properties(diagnostic, checkoutRoot(env, cwd))}`.trimEnd();
      // The log shows the message alone, so the message is the whole diagnostic.
      return `::${command}::${escapeData(formatDiagnostic(diagnostic, cwd))}`;
    },
    publishSummary(markdown) {
      if (env.GITHUB_STEP_SUMMARY) appendFileSync(env.GITHUB_STEP_SUMMARY, markdown);
      return undefined;
    },
  };
}
