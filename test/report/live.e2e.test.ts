import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { eventually } from '../support/liveness.js';
import { installed, testWith } from '../support/programs.js';
import { traversal } from '../support/projects.js';
import { CLI, repository } from '../support/repository.js';

const STEP = `
const { existsSync, readFileSync } = require('node:fs');
setInterval(() => {
  const order = existsSync('order') && readFileSync('order', 'utf8');
  if (!order) return;
  console.log('the step was told to ' + order);
  process.exit(order === 'fail' ? 1 : 0);
}, 20);`;
const LONG = `second-${'with-a-long-name-'.repeat(5)}日本語`;
const LIVE = /\d\/\d done/;

/** A shell in tmux, in a repository with two steps that run until the test tells them how to end. */
function terminal(columns: number) {
  const steps = ['first', LONG].map((name) => `<TraverseCommand Include="${name}" Build="node ../step.cjs" />`);
  const repo = repository({
    'dirs.proj': traversal([], `<ItemGroup>${steps.join('')}</ItemGroup>`),
    'step.cjs': STEP,
    'first/order': '',
    [`${LONG}/order`]: '',
  });
  const env = { ...repo.env, CI: undefined, TMUX: undefined, PS1: '$ ', LC_ALL: 'C.UTF-8' };
  const tmux = (...args: string[]) =>
    execFileSync(installed('tmux'), ['-u', '-f', '/dev/null', '-S', join(repo.scratch, 'tmux'), ...args], {
      cwd: repo.root,
      env,
      encoding: 'utf8',
    });
  tmux('new-session', '-d', '-x', `${columns}`, '-y', '30', 'sh');
  onTestFinished(() => void tmux('kill-server'));

  const screen = () => tmux('capture-pane', '-p', '-J', '-S', '-');
  const shows = (pattern: RegExp) => eventually(screen).toMatch(pattern);
  // Narrowing makes tmux push rows into its history, where nothing can erase them. Earlier output takes that place.
  const build = `'${process.execPath}' '${CLI}' build -m:2 --no-daemon --no-restore`;
  tmux(
    'send-keys',
    `seq 15; trap : INT; before=$(stty -g); ${build}; echo "exit $?"; [ $before = $(stty -g) ] && echo mode''s kept`,
    'Enter',
  );

  async function endsInOrder(exitCode: number) {
    await shows(new RegExp(`exit ${exitCode} *\nmodes kept`));
    expect(screen()).not.toMatch(LIVE);
    expect(screen()).not.toMatch(/ s {2}build /);
    expect(tmux('display-message', '-p', '#{cursor_flag} #{wrap_flag}').trim()).toBe('1 1');
  }
  return { repo, tmux, screen, shows, endsInOrder };
}

testWith('tmux').each([60, 160])(
  'at %i columns, a failure scrolls above the view, which survives a resize',
  async (columns) => {
    const { repo, tmux, screen, shows, endsInOrder } = terminal(columns);
    await shows(/0\/2 done.*\n(.* s {2}build .*\n){2}/);
    await eventually(() => screen().includes('日本語')).toBe(columns === 160);

    tmux('resize-window', '-x', '30');
    await shows(/\n0\/2 done.*\n(.{1,29}\n){2}\s*$/);
    tmux('resize-window', '-x', `${columns}`);
    repo.write({ 'first/order': 'fail' });
    await shows(/the step was told to fail[^]*1\/2 done {2}1 failed.*\n.* s {2}build second/);
    await eventually(() => screen().match(new RegExp(LIVE, 'g'))).toHaveLength(1);

    repo.write({ [`${LONG}/order`]: 'pass' });
    await endsInOrder(1);
    expect(screen()).toMatch(/Failed in .*\nFailed: first \(build\)/);
  },
);

testWith('tmux').each([60, 160])(
  'at %i columns, Ctrl-C removes the view and leaves the terminal as it was',
  async (columns) => {
    const { tmux, screen, shows, endsInOrder } = terminal(columns);
    await shows(LIVE);
    tmux('send-keys', 'C-c');
    await endsInOrder(130);
    expect(screen()).toContain('Interrupted after');
  },
);
