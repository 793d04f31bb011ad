import { expect, test } from 'vitest';
import { library, traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

test('bad usage gets one coded line on standard error, and exit code 2', async () => {
  const repo = repository();
  expect(await repo.traverse(['biuld'])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: "traverse: error TRV0001: 'biuld' is not a verb. Did you mean 'build'?\n",
  });
  expect(await repo.traverse(['build'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^.* TRV0008: .*\n$/),
  });
  expect(repo.exists('.traverse')).toBe(false);
});

test('help and the version need no repository', async () => {
  const repo = repository({ 'Directory.Build.rsp': '-bogus' });
  expect((await repo.traverse(['--version'])).output).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect((await repo.traverse([])).stdout).toContain('Usage: traverse <verb>');
  expect(await repo.traverse(['help', 'pack'])).toEqual(await repo.traverse(['pack', '--help']));
});

test('a closed output pipe is no crash', async () => {
  const repo = repository({ 'dirs.proj': traversal(['A.csproj']), 'A.csproj': library() });
  const { child, result } = repo.startTraverse(['list']);
  child.stdout.destroy();
  expect(await result).toMatchObject({ code: 0, stderr: '' });
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
  '%s ends a running task, and the exit code is 130',
  async (signal) => {
    const repo = repository({
      'dirs.proj': traversal([], '<ItemGroup><TraverseCommand Include="step" Build="node wait.js" /></ItemGroup>'),
      'step/wait.js': `require('fs').writeFileSync('pid', String(process.pid)); setInterval(() => {}, 1000);`,
    });
    const { child, result } = repo.startTraverse(['build']);
    await expect.poll(() => repo.exists('step/pid') && repo.read('step/pid'), { timeout: 60_000 }).toBeTruthy();
    child.kill(signal);
    expect((await result).code).toBe(130);
    await expect.poll(() => isAlive(Number(repo.read('step/pid'))), { timeout: 60_000 }).toBe(false);
  },
);

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
