import { expect, test } from 'vitest';
import { diagnostic, finished, inRepo, play, skip, task } from '../support/run-events.js';

const lines = (text: string) => text.trimEnd().split('\n');

test('a build with nothing to do prints one line', () => {
  const current = [task('dirs.proj', 'restore'), task('Core'), task('App')].map((each) => finished(each, 'up-to-date'));
  expect(play(current).stdout).toBe('Nothing to do: 2 projects up to date.\n');
});

test('a test run that finds no test project says so', () => {
  const { stdout } = play([finished(task('App'), 'up-to-date'), finished(task('App', 'test'), 'skipped')]);
  expect(lines(stdout)).toEqual([
    'No tests ran: none of these projects is a test project.',
    'Nothing to do: 1 project up to date.',
  ]);
});

test('work gets a line, and the summary counts projects and names the slowest chain', () => {
  const chain = [
    finished(task('dirs.proj', 'restore'), 'ran'),
    finished(task('Core', 'build', 'net8.0'), 'ran', { ms: 1234 }),
    finished(task('App', 'Lint'), 'ran'),
  ];
  const rest = [finished(task('Core', 'build', 'net9.0'), 'cached'), finished(task('Web'), 'refreshed')];
  expect(lines(play([...chain, ...rest], {}, { criticalPath: chain }).stdout)).toEqual([
    'restored   dirs.proj  100 ms',
    'built      src/Core/Core.csproj (net8.0)  1.2 s',
    'ran        src/App/App.csproj [Lint]  100 ms',
    'cached     src/Core/Core.csproj (net9.0)  100 ms',
    '',
    'Slowest chain: restore 100 ms > Core (net8.0) 1.2 s > Lint App 100 ms',
    'Succeeded in 1.5 s: 2 projects ran, 1 refreshed.',
  ]);
});

test('a long chain is shown by its slowest links', () => {
  const chain = Array.from({ length: 2000 }, (_, at) => finished(task(`P${at}`), 'ran', { ms: at % 400 ? 1 : 50 }));
  expect(play(chain, {}, { criticalPath: chain }).stdout).toContain(
    'Slowest chain: P0 50 ms > ... > P400 50 ms > ... > P800 50 ms > ... > P1200 50 ms > ... > P1600 50 ms > ...\n',
  );
});

test('a skip has the wording of Traversal, once for each project', () => {
  const skipped = [skip('Web', 'Web is off.'), skip('Web', 'Web is off.')];
  expect(lines(play([], {}, { skipped }).stdout)).toEqual([
    `Skipping project "${inRepo('src/Web/Web.csproj')}". Web is off.`,
    'Nothing to do: 1 project skipped.',
  ]);
});

test('a warning is shown once for all frameworks, also when replayed, and output each time', () => {
  const diagnostics = [diagnostic('warning', 'CA1416'), diagnostic('message', '', { message: 'hello' })];
  const { stdout } = play(['a', 'b'].map((each) => finished(task('A', 'build', each), 'up-to-date', { diagnostics })));
  expect(lines(stdout)).toEqual([
    'src/A.cs(3,5): warning CA1416: text',
    'hello',
    'hello',
    'Nothing to do: 1 project up to date; 1 warning.',
  ]);
});

test('the summary ends with the root failure and what it blocked', () => {
  const core = task('Core');
  const blocked = [task('App'), task('App', 'test'), task('Web'), task('Core', 'test'), task('Tool', 'test')];
  const { stdout } = play([
    finished(core, 'failed', { diagnostics: [diagnostic('error', 'CS1002')] }),
    ...blocked.map((each) => finished(each, 'blocked', { blockedBy: core })),
  ]);
  expect(stdout.match(/CS1002/g)).toHaveLength(1);
  expect(lines(stdout).slice(-4)).toEqual([
    'Failed in 1.5 s: 1 project failed, 3 blocked; 1 error.',
    'Failed: src/Core/Core.csproj (build); the first error is at src/A.cs:3.',
    '  It blocked src/App/App.csproj and src/Web/Web.csproj.',
    '  It blocked only the test of src/Tool/Tool.csproj.',
  ]);
});

test('an excused failure and an interruption say what they are', () => {
  expect(play([finished(task('A'), 'failed')], {}, { exitCode: 0 }).stdout).toContain('ContinueOnError excuses it.');
  expect(play([finished(task('A'), 'blocked')], {}, { exitCode: 130 }).stdout).toMatch(/^Interrupted after 1.5 s/);
});

test('tests get one count, and each failure its name, message and place', () => {
  const passed = { name: 'Ok', className: 'Cart', outcome: 'passed' as const, ms: 1 };
  const failed = { ...passed, name: 'Adds', outcome: 'failed' as const, message: 'Expected 1\nActual 2' };
  const { stdout } = play([
    finished(task('A', 'test'), 'ran', { tests: [passed, { ...passed, outcome: 'skipped' }] }),
    finished(task('B', 'test'), 'failed', { tests: [passed, { ...failed, file: inRepo('B.cs'), line: 7 }] }),
  ]);
  expect(lines(stdout).slice(3)).toEqual([
    'Tests: 2 passed, 1 failed, 1 skipped.',
    'Failed in 1.5 s: 1 project ran, 1 failed.',
    'Failed test Cart.Adds in src/B/B.csproj',
    '  Expected 1',
    '  Actual 2',
    '  at B.cs:7',
    'Failed: src/B/B.csproj (test); 1 test failed.',
  ]);
});

test('a dry run says what would run, and why', () => {
  const tasks = [finished(task('A'), 'ran', { reason: 'A.cs changed' }), finished(task('B'), 'up-to-date')];
  expect(lines(play(tasks, { dryRun: true }).stdout)).toEqual([
    'would build src/A/A.csproj  (A.cs changed)',
    '',
    'Dry run: 1 project would run, 1 up to date.',
  ]);
});

test('quiet shows only warnings and errors, and detailed every task with its reason', () => {
  const diagnostics = [diagnostic('warning', 'W1'), diagnostic('message', '')];
  const tasks = [finished(task('A'), 'ran', { diagnostics }), finished(task('B'), 'up-to-date')];
  expect(play(tasks, { verbosity: 'quiet' }).stdout).toBe('src/A.cs(3,5): warning W1: text\n');
  expect(play(tasks, { verbosity: 'detailed' }).stdout).toContain('up to date src/B/B.csproj  (it is up-to-date)\n');
});

test.each([
  { isTTY: true, env: {}, coloured: true },
  { isTTY: true, env: { NO_COLOR: '1' }, coloured: false },
  { isTTY: true, env: { CI: 'true' }, coloured: false },
  { isTTY: true, env: { TERM: 'dumb' }, coloured: false },
  { isTTY: false, env: {}, coloured: false },
  { isTTY: false, env: { FORCE_COLOR: '1' }, coloured: true },
])('colour: %j', ({ isTTY, env, coloured }) => {
  const diagnostics = [diagnostic('message', '', { message: '\x1b[31mred\x1b[2J' })];
  const { stdout } = play([finished(task('A'), 'ran', { diagnostics })], { env, stdout: { isTTY, write: () => 0 } });
  expect(stdout.includes('\x1b[')).toBe(coloured);
  expect(lines(stdout)).toContain('red');
});

test('the build that gathers the frameworks of a project has no line, unless it fails', () => {
  const inner = task('A', 'build', 'net8.0');
  const outer = { ...inner, id: 'outer', node: { ...inner.node, framework: undefined } };
  expect(play([finished(inner, 'ran'), finished(outer, 'ran')]).stdout.match(/^built/gm)).toHaveLength(1);
  expect(play([finished(outer, 'failed')]).stdout).toMatch(/^failed/);
});
