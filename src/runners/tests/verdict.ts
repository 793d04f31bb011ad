import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { TESTS } from '../../diagnostics/codes/tests.js';
import { type Diagnostic, error, InputError, remark, warning } from '../../diagnostics/diagnostic.js';
import { describeEnd } from '../../platform/process.js';
import { withFailureSite } from './failure-site.js';
import { assemblyOf, type Attempt } from './launch.js';
import type { TestRequest, TestRun } from './request.js';
import { usesTestingPlatform } from './runner-choice.js';
import { runTestingPlatform } from './testing-platform.js';
import { runVSTest } from './vstest.js';

const SHOWN_LINES = 40;
const SHOWN_TESTS = 5;

/** Runs a project's tests through its runner, and judges the run. */
export async function judgeTests(request: TestRequest, signal: AbortSignal): Promise<TestRun> {
  let attempt: Attempt;
  try {
    attempt = await (usesTestingPlatform(request) ? runTestingPlatform : runVSTest)(request, signal);
  } catch (thrown) {
    if (thrown instanceof InputError) return { passed: false, tests: [], diagnostics: [thrown.diagnostic] };
    throw thrown;
  }
  const tests = attempt.tests.map((test) => withFailureSite(test, request.project));
  if (signal.aborted) return { passed: false, tests, diagnostics: [] };
  if (!tests.length && attempt.end.code !== 0 && !existsSync(assemblyOf(request))) {
    return { passed: false, tests, diagnostics: [notBuilt(request)] };
  }

  const faults = attempt.completed && !attempt.end.timedOut ? emptiness(attempt, request) : breakdown(attempt, request);
  // A project may excuse its failed tests, or try them again.
  const excused = attempt.end.code === 0;
  const passed =
    (excused || tests.every(({ outcome }) => outcome !== 'failed')) &&
    faults.every(({ severity }) => severity !== 'error');
  return { passed, tests, diagnostics: [...attempt.diagnostics, ...faults] };
}

/** As in `dotnet test`, a project with no tests at all fails on the testing platform, and only warns under VSTest. */
function emptiness({ tests, empty }: Attempt, request: TestRequest): Diagnostic[] {
  if (!empty) return [];
  const at = { file: request.project };
  const text = `${tests.length ? 'Every test was skipped' : 'No test was found'}${frameworkOf(request)}.`;
  return empty === 'error'
    ? [error(TESTS.noTests, `${text} Add one, or put --ignore-exit-code 8 in TestingPlatformCommandLineArguments.`, at)]
    : [warning(TESTS.noTests, `${text} Check that the project references its test framework's VSTest adapter.`, at)];
}

function notBuilt(request: TestRequest): Diagnostic {
  const assembly = relative(dirname(request.project), assemblyOf(request)).replaceAll('\\', '/');
  const text = `${assembly} does not exist. Leave out --no-build, or build first with the same configuration and properties.`;
  return error(TESTS.runnerFailed, text, { file: request.project });
}

function breakdown({ end, unfinished = [] }: Attempt, request: TestRequest): Diagnostic[] {
  const at = { file: request.project };
  const during = unfinished.length ? ` Still running: ${unfinished.slice(0, SHOWN_TESTS).join(', ')}.` : '';
  const subject = `The test run${frameworkOf(request)}`;
  const seconds = (request.options.timeoutMs ?? 0) / 1000;
  const fault = end.timedOut
    ? error(
        TESTS.timedOut,
        `${subject} was ended after ${seconds} s.${during} Fix the test that hangs, or raise --timeout.`,
        at,
      )
    : error(
        TESTS.runnerFailed,
        `${subject} did not complete: its runner ${describeEnd(end)}.${during} Its output follows.`,
        at,
      );
  // The platform follows a refused option with its whole help.
  const output = stripVTControlCharacters(end.output).replace(/^Usage \S+ \[option providers\][^]*/m, '');
  const lines = output.trim().split(/\r?\n/);
  // A failed start is explained at the top, and a crash at the end.
  if (lines.length > 2 * SHOWN_LINES) lines.splice(SHOWN_LINES, lines.length - 2 * SHOWN_LINES, '...');
  return [fault, remark(lines.join('\n') || '(no output)')];
}

function frameworkOf({ properties }: TestRequest): string {
  return properties.TargetFramework ? ` for ${properties.TargetFramework}` : '';
}
