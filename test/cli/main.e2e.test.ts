import { expect, test } from 'vitest';
import { alive, eventually } from '../support/liveness.js';
import { library, traversal } from '../support/projects.js';
import { CLI, repository } from '../support/repository.js';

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
  expect((await repo.traverse(['tool', 'restore'])).stderr).toContain('Keep using dotnet');
  expect((await repo.traverse(['build', '-fl'])).stderr).toContain('warning TRV0012');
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
    await eventually(() => repo.exists('step/pid') && repo.read('step/pid')).toBeTruthy();
    child.kill(signal);
    expect((await result).code).toBe(130);
    await eventually(() => alive([Number(repo.read('step/pid'))])).toEqual([]);
  },
);

test('a current folder that was deleted gets one coded line', async () => {
  const script = 'rmdir "$PWD" && exec "$0" "$1" list';
  const repo = repository();
  expect(await repo.start('sh', ['-c', script, process.execPath, CLI]).result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^traverse: error TRV0098: .*folder is gone.*\n$/),
  });
});
