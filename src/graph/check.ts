import { CHECK } from '../diagnostics/codes/check.js';
import { GRAPH } from '../diagnostics/codes/graph.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import { checkEarlyReads, checkUntargetedFrameworks } from './checks/conditions.js';
import { checkFrameworkNames } from './checks/framework-names.js';
import { checkOutputs } from './checks/outputs.js';
import { checkLetterCase, checkPatterns } from './checks/paths.js';
import { checkPlatformVersions } from './checks/platform-versions.js';
import { checkCompatibility, checkPreviewFeatures, noWarnOf } from './checks/references.js';
import { checkSkipRules } from './checks/skip-rules.js';
import type { Build, Check, Subject } from './checks/subject.js';
import type { GraphLoader, Inspection } from './loader.js';
import { gather, settle } from './pending.js';
import { XmlFiles } from './xml-files.js';

const CHECKS: readonly Check[] = [
  checkLetterCase,
  checkPatterns,
  checkFrameworkNames,
  checkCompatibility,
  checkPlatformVersions,
  checkPreviewFeatures,
  checkEarlyReads,
  checkUntargetedFrameworks,
  checkSkipRules,
  checkOutputs,
];

/** What is wrong with a graph, each fault once, in the order of files and lines. NoWarn has been applied. */
export async function checkGraph(inspection: Inspection, loader: GraphLoader, cwd: string): Promise<Diagnostic[]> {
  const { graph, errors } = inspection;
  const { evaluations } = loader;
  const subject: Subject = {
    ...inspection,
    loader,
    files: new XmlFiles(evaluations),
    builds: graph.nodes.filter((node): node is Build => node.kind === 'project' && node.framework !== undefined),
    show: (path) => displayPath(path, cwd),
    own: ({ path, globals }) => evaluations.own(path, globals),
    read: ({ path, globals }, reader) => evaluations.read(path, globals, reader),
  };
  const findings = await settle(() => {
    const found = gather(CHECKS, (check) => check(subject));
    const ofLoading = [...errors, ...graph.warnings].filter((problem) => !isExplained(problem, found));
    return withoutSilenced(subject, [...ofLoading, ...found]);
  });
  const keyOf = ({ file, line, column, code, message }: Diagnostic): string =>
    [file, line, column, code, message].join('\0');
  return [...new Map(findings.map((finding) => [keyOf(finding), finding])).values()].sort(
    (a, b) => (a.file ?? '').localeCompare(b.file ?? '', 'en') || (a.line ?? 0) - (b.line ?? 0),
  );
}

/** A malformed pattern shows as a missing project too. */
function isExplained({ code, file, line, message }: Diagnostic, findings: readonly Diagnostic[]): boolean {
  return (
    code === GRAPH.missingProject &&
    /[*?]/.test(message) &&
    findings.some((other) => other.code === CHECK.malformedPattern && other.file === file && other.line === line)
  );
}

/** The entry's NoWarn holds for everything, a project's for the findings about it. */
function withoutSilenced(subject: Subject, findings: readonly Diagnostic[]): Diagnostic[] {
  const { entry, nodes } = subject.graph;
  const byPath = new Map(nodes.filter(({ kind }) => kind !== 'command').map((node) => [node.path, node]));
  return findings.filter(({ severity, code, project, file }) => {
    const owners = [entry, byPath.get(project ?? file ?? '') ?? entry];
    return severity === 'error' || !owners.some((node) => noWarnOf(subject, node).includes(code));
  });
}
