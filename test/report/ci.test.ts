import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { repository } from '../support/repository.js';
import { diagnostic, finished, inRepo, play, ROOT, skip, task } from '../support/run-events.js';

const GITHUB = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: ROOT };
const failing = (message: string) => [
  finished(task('A'), 'failed', {
    diagnostics: [
      diagnostic('warning', 'W1', { file: inRepo('src/a,b;c.cs') }),
      diagnostic('error', 'E1', { message }),
    ],
  }),
];

/** The commands that either service's agent would find. Both overlook invisible characters. */
function commandsIn(log: string) {
  return log.split(/\r\n?|\n/).flatMap((line) => {
    const visible = line.replace(/[\p{Cf}\p{Cc}]/gu, '');
    return (/^\s*::([\w-]*)/.exec(visible) ?? /##(?:vso)?\[([\w.-]*)/i.exec(visible))?.[1] ?? [];
  });
}

test('GitHub Actions gets a group, annotations from the top of the repository, and a summary', () => {
  const summary = repository().path('summary.md');
  const { stdout } = play(failing('100%\n<b>'), {
    cwd: inRepo('src'),
    env: { ...GITHUB, GITHUB_STEP_SUMMARY: summary },
  });
  expect(stdout.split('\n').slice(0, 5)).toEqual([
    '::group::failed     A/A.csproj  100 ms',
    'Reason: it is failed',
    '::warning file=src/a%2Cb;c.cs,line=3,col=5,title=W1::a,b;c.cs(3,5): warning W1: text',
    '::endgroup::',
    '::error file=src/A.cs,line=3,col=5,title=E1::A.cs(3,5): error E1: 100%25%0A<b>',
  ]);
  expect(readFileSync(summary, 'utf8')).toMatch(/^### traverse: Failed in 1.5 s\n.*<pre>.*&lt;b&gt;.*<\/pre>/s);
});

test('annotations name files from a checkout below the workspace', () => {
  const repo = repository({ '.git/HEAD': '' });
  const diagnostics = [diagnostic('warning', 'W1', { file: repo.path('src/A.cs') })];
  const options = { cwd: repo.path('src'), env: { ...GITHUB, GITHUB_WORKSPACE: dirname(repo.root) } };
  expect(play([finished(task('A'), 'ran', { diagnostics })], options).stdout).toContain('::warning file=src/A.cs,');
});

test.each(['CSC', inRepo('../sdk/a.targets')])('%s is no file of the repository', (file) => {
  const diagnostics = [diagnostic('warning', 'W1', { file })];
  expect(play([finished(task('A'), 'ran', { diagnostics })], { env: GITHUB }).stdout).toContain('::warning title=W1::');
});

test('what GitHub would cut from an annotation follows it, as text', () => {
  const start = 'src/A.cs(3,5): error E1: ';
  const { stdout } = play(failing(`${'x'.repeat(4096 - start.length)}::stop-commands::end`), { env: GITHUB });
  expect(stdout).toContain('xxx\n: :stop-commands::end\n');
});

test("a step's summary stays within what GitHub takes", () => {
  const repo = repository({ 'summary.md': 'x'.repeat(2 ** 20 - 1) });
  const { stdout } = play(failing(''), { env: { ...GITHUB, GITHUB_STEP_SUMMARY: repo.path('summary.md') } });
  expect([stdout, repo.read('summary.md').length]).toEqual([expect.stringContaining('is full'), 2 ** 20 - 1]);
});

test('Azure Pipelines finds no marker to warn of', () => {
  const env = { TF_BUILD: 'True', AGENT_TEMPDIRECTORY: repository().root };
  expect(play(failing('about ##vso commands'), { env }).stdout).toContain('about # #vso commands');
});

test('Azure Pipelines gets the same in its own commands', () => {
  const { stdout } = play(failing('100%\n]'), { env: { TF_BUILD: 'True', AGENT_TEMPDIRECTORY: repository().root } });
  expect(stdout.split('\n').slice(0, 5)).toEqual([
    '##[group]failed     src/A/A.csproj  100 ms',
    'Reason: it is failed',
    `##vso[task.logissue type=warning;sourcepath=${inRepo('src/a,b%3Bc.cs')};linenumber=3;columnnumber=5;code=W1;]text`,
    '##[endgroup]',
    `##vso[task.logissue type=error;sourcepath=${inRepo('src/A.cs')};linenumber=3;columnnumber=5;code=E1;]100%AZP25%0A]`,
  ]);
  expect(readFileSync(/^##vso\[task.uploadsummary\](.*)$/m.exec(stdout)![1]!, 'utf8')).toContain('1 project failed');
});

test('a summary that cannot be written costs a line, not the run', () => {
  const { stdout } = play([], { env: { ...GITHUB, GITHUB_STEP_SUMMARY: repository().root } });
  expect(stdout).toMatch(/could not be written.*\nNothing to do/);
});

test.each(['GitHub Actions', 'Azure Pipelines'])('no text of a repository is a command of %s', (service) => {
  const env = service === 'GitHub Actions' ? GITHUB : { TF_BUILD: 'True', AGENT_TEMPDIRECTORY: repository().root };
  const commandsFor = (text: string) => {
    const file = inRepo(`x${text}`);
    const diagnostics = (['message', 'warning', 'error'] as const).map((severity) =>
      diagnostic(severity, severity === 'message' ? '' : text, { message: text, file }),
    );
    const failed = { name: text, className: text, outcome: 'failed' as const, ms: 1, message: text };
    const tests = [failed, { ...failed, file }];
    const tasks = [finished(task(`x${text}`), 'failed', { diagnostics, tests, reason: text })];
    const { stdout, stderr } = play(tasks, { env, json: true, verbosity: 'detailed' }, { skipped: [skip('B', text)] });
    expect(JSON.parse(stdout).tasks[0].reason).toBe(text);
    return commandsIn(stdout + stderr);
  };
  const own = commandsFor('plain');
  const unit = fc.constantFrom(
    ':',
    '::',
    '#',
    '##',
    '[',
    'vso[',
    ']',
    'error',
    '\n',
    '\r',
    ' ',
    '\u200b',
    '\0',
    '\x1b[0m',
  );
  fc.assert(
    fc.property(fc.string({ unit, minLength: 1 }), (text) => void expect(commandsFor(text)).toEqual(own)),
    { seed: 1, numRuns: 400, examples: [['::error::x'], ['a\r ::error::x'], ['a ###[error]x'], ['#\u200b#vso[a.b]']] },
  );
});
