import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { processTable } from '../../src/platform/process-table.js';
import { treeOf } from '../../src/platform/process-tree.js';
import { ownDaemon } from '../support/daemon.js';
import { alive, eventually } from '../support/liveness.js';
import { traversal } from '../support/projects.js';
import { repository, type Repository } from '../support/repository.js';

/** Notes its id, then waits for the file `go`. It and its child ignore SIGTERM, as a stubborn tool would. */
const TASK = `trap '' TERM
echo $$ >> "$1.pids"
until [ -e go ]; do sleep 0.05; done
`;

const script = (name: string) =>
  `<Project><Target Name="Build"><Exec Command="sh task.sh ${name}" /></Target></Project>`;
const STEP = '<ItemGroup><TraverseCommand Include="." Build="sh task.sh step" /></ItemGroup>';

function waitingRepository(daemon: boolean, entry = traversal(['a.proj'], STEP)) {
  const repo = repository({
    'dirs.proj': entry,
    'a.proj': script('a'),
    'b.proj': script('b'),
    'task.sh': TASK,
    'a.pids': '',
    'step.pids': '',
  });
  return { repo, background: daemon ? ownDaemon(repo) : undefined };
}

async function taskOf(repo: Repository, name: string) {
  await eventually(() => repo.read(`${name}.pids`)).toMatch(/\n/);
  return parseInt(repo.read(`${name}.pids`));
}

function workerOf(task: number) {
  const table = processTable();
  return table.find((row) => row.pid === task)!.group!;
}

/** Starts a build, and waits until an MSBuild task and a command step are both running. */
async function busyBuild(repo: Repository) {
  const build = repo.startTraverse(['build', '-m:2']);
  const tasks = [await taskOf(repo, 'a'), await taskOf(repo, 'step')];
  const started = treeOf([build.child.pid!, workerOf(tasks[0])], processTable(), 0);
  expect(started).toEqual(expect.arrayContaining(tasks));
  return { ...build, started };
}

describe.each([
  ['as children', false],
  ['from the background process', true],
])('with workers %s', (_, daemon) => {
  test.each([
    ['SIGINT', 130],
    ['SIGINT SIGINT', 130],
    ['SIGTERM', 130],
    ['SIGHUP', 130],
    ['SIGKILL', null],
  ])('%s leaves no process and no lock', async (signals, code) => {
    const { repo } = waitingRepository(daemon);
    const { child, result, started } = await busyBuild(repo);
    for (const signal of signals.split(' ')) {
      child.kill(signal as NodeJS.Signals);
      // Two that arrive together count as one.
      await delay(100);
    }
    expect(await result).toMatchObject({ code, output: expect.not.stringMatching(/\n +at /) });
    await eventually(() => alive(started)).toEqual([]);

    repo.write({ go: '', 'dirs.proj': traversal([], STEP) });
    expect(await repo.traverse(['build'])).toMatchObject({ code: 0, output: expect.not.stringMatching(/waiting/i) });
  });

  test('a worker that dies fails its task, and another takes the next', async () => {
    const { repo } = waitingRepository(daemon, traversal(['a.proj', 'b.proj']));
    repo.write({ 'b.proj': script('a') });
    const { result } = repo.startTraverse(['build', '-m:1', '--keep-going', '--report', 'report.json']);
    const task = await taskOf(repo, 'a');
    process.kill(workerOf(task), 'SIGKILL');
    await eventually(() => alive([task])).toEqual([]);
    repo.write({ go: '' });
    expect(await result).toMatchObject({ code: 1, output: expect.stringMatching(/error TRV4\d+: .*SIGKILL/) });
    const builds = repo.json('report.json').tasks.filter((entry: { target: string }) => entry.target === 'build');
    expect(builds.map((entry: { status: string }) => entry.status).sort()).toEqual(['failed', 'ran']);
  });
});

test('a second run says whom it waits for, even once .traverse is deleted, and a question does not wait', async () => {
  const { repo } = waitingRepository(true);
  const first = await busyBuild(repo);
  repo.delete('.traverse');
  const second = repo.startTraverse(['build']);
  await second.until(new RegExp(`\\b${first.child.pid}\\b`));
  expect(await repo.traverse(['list'])).toMatchObject({ code: 0, stdout: expect.stringContaining('a.proj') });
  expect(repo.read('step.pids').trim().split('\n')).toHaveLength(1);
  repo.write({ go: '' });
  expect(await Promise.all([first.result, second.result])).toMatchObject([{ code: 0 }, { code: 0 }]);
});

test("a warm worker has each caller's environment, and the background process has nobody's", async () => {
  const repo = repository({
    'dirs.proj': traversal(['a.proj']),
    'a.proj': '<Project><Target Name="Build"><Exec Command="echo $PPID $FIRST $SECOND > seen" /></Target></Project>',
  });
  const { endpoint } = ownDaemon(repo);
  expect((await repo.traverse(['build'], { env: { FIRST: 'first-secret' } })).code).toBe(0);
  const worker = parseInt(repo.read('seen'));
  expect((await repo.traverse(['build'], { env: { SECOND: 'second-secret' } })).code).toBe(0);
  expect(repo.read('seen')).toBe(`${worker} second-secret\n`);
  for (const pid of [endpoint().pid, worker])
    expect(readFileSync(`/proc/${pid}/environ`, 'utf8')).not.toContain('secret');
});

test('a closed output pipe is no crash', async () => {
  const { repo } = waitingRepository(false);
  const { child, result } = await busyBuild(repo);
  child.stdout.destroy();
  child.stderr.destroy();
  repo.write({ go: '' });
  expect((await result).code).toBe(0);
});
