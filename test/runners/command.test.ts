import { expect, test } from 'vitest';
import type { CommandNode } from '../../src/graph/model.js';
import { runCommand } from '../../src/runners/command.js';
import { eventually } from '../support/liveness.js';
import { repository } from '../support/repository.js';

const position = { file: '/repo/dirs.proj', line: 4, column: 5 };

function build(path: string, Build: string, signal = new AbortController().signal) {
  const node: CommandNode = {
    kind: 'command',
    id: path,
    path,
    globals: {},
    position,
    commands: { Build },
    inputs: [],
    outputs: [],
    references: [],
  };
  return runCommand(node, 'Build', { ...process.env, WHO: 'caller' }, signal);
}

test('a command runs in its folder, through the shell, and its lines become messages', async () => {
  const { root } = repository();
  const { status, diagnostics } = await build(root, 'pwd && echo $WHO');
  expect(status).toBe('ran');
  expect(diagnostics).toEqual([root, 'caller'].map((message) => ({ severity: 'message', code: '', message })));
});

test('a failure is an error at the item, which does not repeat the command line', async () => {
  const outcome = await build(repository().root, 'echo oops; exit 4 # secret');
  expect(outcome).toMatchObject({
    status: 'failed',
    diagnostics: [{ message: 'oops' }, { code: 'TRV6005', ...position }],
  });
  expect(outcome.reason).toBe('its command exited with code 4');
  expect(JSON.stringify(outcome)).not.toContain('secret');
});

test('a missing folder is named', async () => {
  const { diagnostics } = await build(repository().path('web'), 'true');
  expect(diagnostics).toMatchObject([{ code: 'TRV6005', message: expect.stringMatching(/no folder.*web/) }]);
});

test('a cancelled command that exits with 0 is no success', async () => {
  const [repo, controller] = [repository(), new AbortController()];
  const outcome = build(repo.root, `trap 'exit 0' TERM; touch started; sleep 100 & wait`, controller.signal);
  await eventually(() => repo.exists('started')).toBe(true);
  controller.abort();
  expect((await outcome).status).toBe('blocked');
});
