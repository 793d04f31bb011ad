import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { error, InputError } from '../../src/diagnostics/diagnostic.js';
import { parseXml } from '../../src/msbuild/xml/parse.js';
import { junitReport } from '../../src/report/files/junit.js';
import type { Finished } from '../../src/schedule/events.js';
import { repository } from '../support/repository.js';
import { diagnostic, finished, play, reportersFor, ROOT, skip, task } from '../support/run-events.js';

function junitOf(tasks: Finished[], exitCode = 1) {
  const run = { finished: tasks, exitCode, ms: 5, verb: 'test', dryRun: false, skipped: [], criticalPath: [] };
  return junitReport(run, ROOT);
}

test('the report has one entry for each project and verb, and --json prints it alone', () => {
  const tasks = [
    finished(task('dirs.proj', 'restore'), 'ran'),
    finished(task('dirs.proj'), 'ran'),
    finished(task('Core', 'build', 'a'), 'up-to-date'),
    finished(task('Core', 'build', 'b'), 'ran', { reason: 'A.cs changed' }),
    finished(task('Core', 'build', 'c'), 'cached'),
    finished(task('Core', 'test'), 'failed', { tests: [{ name: 'a', className: 'b', outcome: 'failed', ms: 1 }] }),
  ];
  const skipped = [skip('Web', 'Off.'), skip('Web', 'Off.'), skip('Core', 'Needed all the same.')];
  const { stdout, stderr } = play(tasks, { json: true, verb: 'test' }, { skipped });
  expect(JSON.parse(stdout)).toEqual({
    version: 1,
    tasks: [
      { project: 'dirs.proj', target: 'restore', status: 'ran', reason: 'it is ran', ms: 100 },
      { project: 'src/Core/Core.csproj', target: 'build', status: 'ran', reason: 'A.cs changed', ms: 300 },
      { project: 'src/Core/Core.csproj', target: 'test', status: 'failed', reason: 'it is failed', ms: 100 },
      { project: 'src/Web/Web.csproj', target: 'test', status: 'skipped', reason: 'Off.', ms: 0 },
    ],
    tests: { passed: 0, failed: 1, skipped: 0 },
    exitCode: 1,
    ms: 1500,
    dryRun: false,
  });
  expect(stderr).toContain('Failed in 1.5 s');
});

test('a file that cannot be written at the end is told of, and the others are written all the same', () => {
  const repo = repository();
  const { close } = reportersFor({ cwd: repo.root, reportFile: 'report.json', junitFile: 'junit.xml' });
  repo.write({ 'report.json/in-the-way': '' });
  expect(close()).toMatchObject([{ code: 'TRV7001', file: repo.path('report.json') }]);
  expect(repo.exists('junit.xml')).toBe(true);
});

test('a run that bad input stopped still writes its files, in new folders', () => {
  const repo = repository();
  const { close } = reportersFor({ cwd: repo.root, reportFile: 'a/b/report.json', junitFile: 'c/junit.xml' });
  close({ exitCode: 2, failure: error('TRV2001', 'A cycle.') });
  expect(repo.json('a/b/report.json')).toMatchObject({
    tasks: [],
    exitCode: 2,
    error: expect.stringMatching('TRV2001'),
  });
  expect(repo.read('c/junit.xml')).toContain('<error message="A cycle.">');
});

test.each(['file/report.json', 'folder'])('%s is refused before the run', (reportFile) => {
  const repo = repository({ file: '', 'folder/file': '' });
  const open = () => reportersFor({ cwd: repo.root, reportFile });
  expect(open).toThrow(InputError);
  expect(open).toThrow(expect.objectContaining({ diagnostic: expect.objectContaining({ code: 'TRV7001' }) }));
});

test('JUnit counts tests, and shows a crashed host as an error', () => {
  const tests = (['passed', 'failed', 'skipped'] as const).map((outcome) => ({
    name: outcome,
    className: 'C',
    outcome,
    ms: 1500,
  }));
  const crash = { tests: tests.slice(0, 1), diagnostics: [diagnostic('error', 'TRV5001', { message: 'It crashed.' })] };
  const xml = junitOf([finished(task('A', 'test'), 'failed', { tests }), finished(task('B', 'test'), 'failed', crash)]);
  expect(xml).toContain('<testsuites name="traverse" tests="5" failures="1" errors="1" skipped="1"');
  expect(xml).toContain('<testsuite name="src/A/A.csproj" tests="3" failures="1" errors="0" skipped="1"');
  expect(xml).toContain('<testcase name="passed" classname="C" time="1.500"/>');
  expect(xml).toContain('<error message="It crashed.">src/A.cs(3,5): error TRV5001: It crashed.</error>');
});

test("JUnit holds a crashed runner's output", () => {
  const diagnostics = [diagnostic('error', 'TRV5001'), diagnostic('message', '', { message: 'Stack overflow.' })];
  expect(junitOf([finished(task('A', 'test'), 'failed', { diagnostics, tests: [] })])).toContain('Stack overflow.');
});

test('JUnit is valid whatever names hold, and keeps those that XML can hold', () => {
  const pieces = fc.constantFrom(
    '<',
    '&',
    '"',
    ']]>',
    '\n',
    '\r',
    '\t',
    'é',
    '😀',
    'a',
    '&lt;',
    '\0',
    '\x1b',
    '\ud800',
    '\uffff',
  );
  const property = fc.property(fc.string({ unit: pieces }), (name) => {
    const tests = [{ name, className: name, outcome: 'failed' as const, ms: 1, message: name, output: name }];
    const xml = junitOf([finished(task('A', 'test'), 'failed', { tests })]);
    const unwritable = /[^\t\n\r\P{Cc}]|\p{Cs}|\uffff/u;
    expect(XMLValidator.validate(xml)).toBe(true);
    expect(xml).not.toMatch(unwritable);
    const testCase = parseXml(xml, 'junit.xml').children[0]!.children[0]!;
    if (!unwritable.test(name)) expect(testCase.attribute('name')).toBe(name);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('the trace has a slice for each task, and none overlap on a track', () => {
  const repo = repository();
  const tasks = [
    finished(task('A'), 'ran', { start: 0, ms: 10.5, lane: 0 }),
    finished(task('B'), 'up-to-date', { start: 5, ms: 10, lane: 0 }),
    finished(task('C'), 'ran', { start: 11, ms: 1, lane: 0 }),
  ];
  play(tasks, { traceFile: repo.path('trace.json') }, { criticalPath: tasks.slice(0, 1) });
  expect(repo.json('trace.json').traceEvents.filter(({ ph }: { ph: string }) => ph === 'X')).toMatchObject([
    { name: 'build A', ts: 0, dur: 10_500, tid: 1, args: { critical: true } },
    { name: 'build B', ts: 5000, tid: 2, args: { critical: false, status: 'up-to-date' } },
    { name: 'build C', ts: 11_000, tid: 1 },
  ]);
});
