import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import XMLBuilder from 'fast-xml-builder';
import { XMLParser } from 'fast-xml-parser';
import { writeAtomic } from '../../platform/files.js';
import type { TestCase } from '../../schedule/events.js';

interface Result {
  readonly testId?: string;
  readonly testName?: string;
  readonly outcome?: string;
  readonly duration?: string;
  readonly Output?: { StdOut?: string; StdErr?: string; ErrorInfo?: { Message?: string; StackTrace?: string } };
  readonly InnerResults?: { UnitTestResult?: Result[] };
}

interface Document {
  readonly TestRun?: {
    Results?: { UnitTestResult?: Result[] };
    TestDefinitions?: { UnitTest?: { id?: string; TestMethod?: { className?: string } }[] };
  };
}

const PASSED = ['Passed', 'PassedButRunAborted', 'Warning', 'Completed'];
const SKIPPED = ['NotExecuted', 'Inconclusive', 'NotRunnable', 'Pending'];
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** The tests of a Visual Studio results file; nothing where it is missing or cut short. */
export function readTrx(file: string): TestCase[] | undefined {
  let run: Document['TestRun'];
  try {
    const text = readFileSync(file, 'utf8');
    if (text.trimEnd().endsWith('</TestRun>')) run = (parser().parse(text) as Document).TestRun;
  } catch {
    return undefined;
  }
  if (run === undefined) return undefined;
  const classes = new Map(run.TestDefinitions?.UnitTest?.map(({ id, TestMethod }) => [id, TestMethod?.className]));
  // Older MSTest nests the rows of a data-driven test in a result that only sums them up.
  const rows = (run.Results?.UnitTestResult ?? []).flatMap((result) =>
    (result.InnerResults?.UnitTestResult ?? [result]).map((row) => ({ ...row, testId: result.testId })),
  );
  return rows.map((row) => testOf(row, classes.get(row.testId) ?? ''));
}

/** Entities are decoded here: the parser leaves numeric ones, and limits how many a file may hold. */
function parser(): XMLParser {
  const decode = (_: string, text: string): string =>
    text.replace(/&(?:#(x[\da-f]+|\d+)|(\w+));/gi, (entity: string, code?: string, name = '') =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? entity),
    );
  return new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    tagValueProcessor: decode,
    attributeValueProcessor: decode,
    isArray: (name) => name === 'UnitTestResult' || name === 'UnitTest',
  });
}

function testOf({ testName = '', outcome = '', duration = '', Output }: Result, className: string): TestCase {
  const seconds = duration.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  return {
    name: testName,
    // Some adapters add the assembly's name.
    className: className.replace(/, .*Version=.*/, ''),
    outcome: PASSED.includes(outcome) ? 'passed' : SKIPPED.includes(outcome) ? 'skipped' : 'failed',
    ms: seconds * 1000 || 0,
    message: Output?.ErrorInfo?.Message || undefined,
    stackTrace: Output?.ErrorInfo?.StackTrace || undefined,
    output: [Output?.StdOut, Output?.StdErr].filter(Boolean).join('\n') || undefined,
  };
}

/** The format's fixed ids for a unit test, and for the list of results that are in no other. */
const UNIT_TEST = '13cdc9d9-ddb5-4fa4-a97d-d965ccfc6d4b';
const NO_LIST = '8c84fa94-04c1-424b-9868-57a2d4851a1d';
const OUTCOMES = { passed: 'Passed', failed: 'Failed', skipped: 'NotExecuted' };
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Writes the results file for a runner that writes none. Names that start with `$` are attributes. */
export function writeTrx(file: string, assembly: string, tests: readonly TestCase[], completed: boolean): void {
  const rows = tests.map((test) => ({
    test,
    ids: { $testId: randomUUID(), $executionId: randomUUID(), $testListId: NO_LIST },
  }));
  const [$passed = 0, $failed = 0] = ['passed', 'failed'].map(
    (kind) => tests.filter(({ outcome }) => outcome === kind).length,
  );
  const now = new Date().toISOString();
  const TestRun = {
    $id: randomUUID(),
    $name: assembly,
    $xmlns: 'http://microsoft.com/schemas/VisualStudio/TeamTest/2010',
    Times: { $creation: now, $queuing: now, $start: now, $finish: now },
    Results: { UnitTestResult: rows.map(({ test, ids }) => ({ ...ids, ...resultOf(test) })) },
    TestDefinitions: {
      UnitTest: rows.map(({ test, ids }) => ({
        $id: ids.$testId,
        $name: test.name,
        $storage: assembly,
        Execution: { $id: ids.$executionId },
        TestMethod: { $codeBase: assembly, $className: test.className, $name: test.name },
      })),
    },
    TestEntries: { TestEntry: rows.map(({ ids }) => ids) },
    TestLists: { TestList: { $name: 'Results Not in a List', $id: NO_LIST } },
    ResultSummary: {
      $outcome: completed && !$failed ? 'Completed' : 'Failed',
      Counters: { $total: tests.length, $executed: $passed + $failed, $passed, $failed },
    },
  };
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: '$',
    format: true,
    suppressBooleanAttributes: false,
  });
  writeAtomic(file, `<?xml version="1.0" encoding="utf-8"?>\n${builder.build({ TestRun }).replace(NOT_XML, '\uFFFD')}`);
}

function resultOf({ name, outcome, ms, message, stackTrace, output }: TestCase): object {
  return {
    $testName: name,
    $testType: UNIT_TEST,
    $outcome: OUTCOMES[outcome],
    $duration: new Date(ms).toISOString().slice(11, 23),
    Output: {
      StdOut: output,
      ErrorInfo: message || stackTrace ? { Message: message, StackTrace: stackTrace } : undefined,
    },
  };
}
