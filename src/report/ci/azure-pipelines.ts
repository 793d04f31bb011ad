import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { formatDiagnostic } from '../../diagnostics/format.js';
import type { Environment } from '../../platform/environment.js';
import { defuse } from './defuse.js';
import type { CiService } from './service.js';

/** The agent decodes `%AZP25` to `%`, last of all, unless a pipeline turns DECODE_PERCENTS off. It never decodes `%25`. */
function escapeData(text: string): string {
  return defuse(text)
    .replaceAll('%', '%AZP25')
    .replace(/[\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[;\]]/g, encodeURIComponent);
}

function logIssue(diagnostic: Diagnostic, cwd: string): string {
  const { severity, code, message, file, line, column } = diagnostic;
  // The agent maps a full path to its repository, of which a job may check out several.
  const place = file ? { sourcepath: file, linenumber: line, columnnumber: column } : {};
  const properties = Object.entries({ type: severity, ...place, code })
    .map(([name, value]) => (value ? `${name}=${escapeProperty(String(value))};` : ''))
    .join('');
  // Given a source path, the agent puts the position and the code before the message itself.
  return `##vso[task.logissue ${properties}]${escapeData(file ? message : formatDiagnostic(diagnostic, cwd))}`;
}

export function azurePipelines(env: Environment, cwd: string): CiService {
  return {
    startGroup: (title) => `##[group]${defuse(title.replace(/[\r\n]+/g, ' '))}`,
    endGroup: '##[endgroup]',
    annotation: (diagnostic) => logIssue(diagnostic, cwd),
    publishSummary(markdown) {
      // The agent reads the file after the step, and empties its temporary folder after the job.
      const file = join(mkdtempSync(join(env.AGENT_TEMPDIRECTORY || tmpdir(), 'traverse-')), 'traverse.md');
      writeFileSync(file, markdown);
      return `##vso[task.uploadsummary]${escapeData(file)}`;
    },
  };
}
