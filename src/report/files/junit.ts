import { displayPath, formatDiagnostic } from '../../diagnostics/format.js';
import type { Finished, TestCase } from '../../schedule/events.js';
import { attributes, escapeText } from '../markup.js';
import { countTests } from '../tally.js';
import { taskPath } from '../task-wording.js';
import type { RunRecord } from './run-record.js';

/** Something other than a test that failed: a crashed host, a time-out, a build. It is written as a case in error. */
interface Fault {
  readonly name: string;
  readonly message: string;
  readonly detail: string;
}

interface Suite {
  readonly name: string;
  readonly finished: readonly Finished[];
  readonly ms: number;
  readonly faults: readonly Fault[];
}

function seconds(ms: number): string {
  return (ms / 1000).toFixed(3);
}

function faultsOf({ task, outcome }: Finished, cwd: string): Fault[] {
  if (outcome.status !== 'failed') return [];
  const errors = outcome.diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length === 0 && outcome.tests?.some((test) => test.outcome === 'failed')) return [];
  // A runner's own output is the only account of its crash.
  const told = outcome.diagnostics.filter(
    ({ severity }) => severity === 'error' || (severity === 'message' && outcome.tests),
  );
  const detail = told.map((diagnostic) => formatDiagnostic(diagnostic, cwd)).join('\n');
  return [{ name: task.verb, message: errors[0]?.message ?? outcome.reason, detail }];
}

/** A failed run never gives a file that reads as green. */
function suitesOf(run: RunRecord, cwd: string): Suite[] {
  const suites = run.finished.flatMap((each): Suite[] => {
    const faults = faultsOf(each, cwd);
    const name = taskPath(each.task, cwd);
    return each.outcome.tests || faults.length ? [{ name, finished: [each], ms: each.ms, faults }] : [];
  });
  const explained = run.finished.some(({ outcome }) => outcome.status === 'failed');
  if (run.exitCode === 0 || explained) return suites;
  const message = run.failure?.message ?? `The run ended with exit code ${run.exitCode}.`;
  return [...suites, { name: 'traverse', finished: [], ms: 0, faults: [{ name: run.verb, message, detail: '' }] }];
}

function totals(suites: readonly Suite[]): Record<string, number> {
  const { passed, failed, skipped } = countTests(suites.flatMap((suite) => suite.finished));
  const errors = suites.reduce((sum, suite) => sum + suite.faults.length, 0);
  return { tests: passed + failed + skipped + errors, failures: failed, errors, skipped };
}

function caseElement(test: TestCase, cwd: string): string {
  const { name, className, outcome, message, stackTrace, output, line } = test;
  const file = test.file && displayPath(test.file, cwd);
  const detail = escapeText([message, stackTrace].filter(Boolean).join('\n'));
  const children = [
    outcome === 'failed' ? `<failure${attributes({ message })}>${detail}</failure>` : '',
    outcome === 'skipped' ? `<skipped${attributes({ message })}/>` : '',
    output ? `<system-out>${escapeText(output)}</system-out>` : '',
  ].join('');
  const head = attributes({ name, classname: className, time: seconds(test.ms), file, line });
  return children ? `    <testcase${head}>${children}</testcase>` : `    <testcase${head}/>`;
}

function faultElement({ name, message, detail }: Fault, suite: Suite): string {
  const head = attributes({ name, classname: suite.name, time: seconds(0) });
  return `    <testcase${head}><error${attributes({ message })}>${escapeText(detail)}</error></testcase>`;
}

function suiteElement(suite: Suite, cwd: string): string {
  return [
    `  <testsuite${attributes({ name: suite.name, ...totals([suite]), time: seconds(suite.ms) })}>`,
    ...suite.finished.flatMap(({ outcome }) => outcome.tests ?? []).map((test) => caseElement(test, cwd)),
    ...suite.faults.map((fault) => faultElement(fault, suite)),
    '  </testsuite>',
  ].join('\n');
}

/** One suite for each test project and framework. */
export function junitReport(run: RunRecord, cwd: string): string {
  const suites = suitesOf(run, cwd);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'traverse', ...totals(suites), time: seconds(run.ms) })}>`,
    ...suites.map((suite) => suiteElement(suite, cwd)),
    '</testsuites>\n',
  ].join('\n');
}
