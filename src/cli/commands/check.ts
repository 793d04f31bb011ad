import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { displayPath, formatDiagnostic } from '../../diagnostics/format.js';
import { checkGraph } from '../../graph/check.js';
import { count } from '../../report/phrases.js';
import type { Command, Invocation } from '../invocation.js';
import { explainQuestions } from '../questions.js';
import { withWorkspace } from '../with-workspace.js';

export const check: Command = (invocation) => {
  const options = invocation.workspaceOptions();
  return withWorkspace(options, async ({ loader }) => {
    const { cwd, flags } = invocation;
    // Test comes after Build, so it also reaches the projects that are listed with Build="false".
    const inspection = await loader.inspect(options.entry, options.globals, 'Test', options.framework);
    const findings = applyFlags(await checkGraph(inspection, loader, cwd), invocation);
    explainQuestions(invocation, loader);
    const errors = findings.filter(({ severity }) => severity === 'error').length;
    if (flags.has('json')) {
      const data = findings.map(({ severity, code, file, line, column, message, project }) => ({
        severity,
        code,
        file: file && displayPath(file, cwd),
        line,
        column,
        message,
        project: project && displayPath(project, cwd),
      }));
      invocation.print(JSON.stringify({ version: 1, findings: data }, undefined, 2), 'json');
    } else {
      for (const finding of findings) invocation.print(formatDiagnostic({ ...finding, project: undefined }, cwd));
      const projects = new Set(inspection.graph.nodes.filter(({ kind }) => kind === 'project').map(({ path }) => path));
      const found = `${count(errors, 'error')}, ${count(findings.length - errors, 'warning')}`;
      invocation.print(`Checked ${count(projects.size, 'project')}: ${findings.length ? found : 'no findings'}.`);
    }
    return errors ? 1 : 0;
  });
};

function applyFlags(findings: readonly Diagnostic[], { flags }: Invocation): Diagnostic[] {
  const codes = (flag: 'noWarn' | 'warnAsError'): string[] => flags.all(flag).map((code) => code.toUpperCase());
  const [silenced, promoted] = [codes('noWarn'), codes('warnAsError')];
  const promotes = (code: string): boolean => flags.has('warnAsError') && (!promoted.length || promoted.includes(code));
  return findings
    .filter(({ severity, code }) => severity === 'error' || !silenced.includes(code))
    .map((finding) => (promotes(finding.code) ? { ...finding, severity: 'error' } : finding));
}
