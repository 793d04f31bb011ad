import { displayPath, formatDiagnostic } from '../../diagnostics/format.js';
import type { Status } from '../../schedule/events.js';
import { countTests, isProjectTask, outranks, type TestCounts } from '../tally.js';
import type { RunRecord } from './run-record.js';

export interface ReportEntry {
  readonly project: string;
  readonly target: string;
  readonly status: Status;
  readonly reason: string;
  readonly ms: number;
}

/** What `--report` and `--json` give. Fields may be added within a version, never changed. */
export interface Report {
  readonly version: 1;
  readonly tasks: readonly ReportEntry[];
  readonly tests: TestCounts;
  readonly exitCode: number;
  readonly ms: number;
  readonly dryRun: boolean;
  /** The bad input that kept the run from starting. */
  readonly error?: string;
}

function taskEntries(run: RunRecord, cwd: string): ReportEntry[] {
  const entries = new Map<string, ReportEntry>();
  for (const { task, outcome, ms } of run.finished) {
    if (task.verb !== 'restore' && !isProjectTask(task)) continue;
    const key = `${task.verb}\0${task.node.path}`;
    const earlier = entries.get(key);
    const { status, reason } = earlier && !outranks(outcome.status, earlier.status) ? earlier : outcome;
    const project = earlier?.project ?? displayPath(task.node.path, cwd);
    entries.set(key, { project, target: task.verb, status, reason, ms: (earlier?.ms ?? 0) + Math.round(ms) });
  }
  return [...entries.values()];
}

/** A skipped project that another project references is built all the same, and is reported as built. */
function skipEntries(run: RunRecord, cwd: string): ReportEntry[] {
  const reported = new Set(run.finished.map(({ task }) => task.node.path));
  return run.skipped.flatMap(({ path, reason }): ReportEntry[] => {
    if (reported.has(path)) return [];
    reported.add(path);
    return [{ project: displayPath(path, cwd), target: run.verb, status: 'skipped', reason, ms: 0 }];
  });
}

export function jsonReport(run: RunRecord, cwd: string): string {
  const report: Report = {
    version: 1,
    tasks: [...taskEntries(run, cwd), ...skipEntries(run, cwd)],
    tests: countTests(run.finished),
    exitCode: run.exitCode,
    ms: Math.round(run.ms),
    dryRun: run.dryRun,
    error: run.failure && formatDiagnostic(run.failure, cwd),
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}
