import { once } from 'node:events';
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bundlePath } from '../../../src/platform/package.js';
import { daemonWorkers } from '../../../src/runners/daemon/client.js';
import { daemonName, endpointFile, listDaemons } from '../../../src/runners/daemon/endpoint.js';
import { ask } from '../../../src/runners/daemon/protocol.js';
import { ownDaemon } from '../../support/daemon.js';
import { echoLaunch, openEcho } from '../../support/echo-worker.js';
import { alive, eventually } from '../../support/liveness.js';
import { CLI, repository } from '../../support/repository.js';

function rig() {
  const repo = repository();
  /** Each call is a new command. */
  const borrow = async (env = {}) => {
    const echo = await openEcho(daemonWorkers({ ...repo.env, ...env }));
    return { ...echo, worker: await echo.number('pid'), daemon: await echo.number('parent') };
  };
  const build = async (env = {}) => {
    const loan = await borrow(env);
    await loan.channel.release();
    return loan;
  };
  return { repo, borrow, build, ...ownDaemon(repo) };
}

test('the next command gets the same worker, until traverse stop', async () => {
  const { repo, build, folder, endpoint, file } = rig();
  const { worker, daemon } = await build();
  expect(await build()).toMatchObject({ worker, daemon: endpoint().pid });
  expect([folder, file()].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
  expect(await repo.traverse(['stop'])).toMatchObject({ code: 0, stdout: 'Stopped the background process.\n' });
  await eventually(() => alive([worker, daemon])).toEqual([]);
  expect(readdirSync(folder)).toEqual([]);
  expect(await repo.traverse(['stop'])).toMatchObject({ code: 0, stdout: 'No background process is running.\n' });
});

test('stop lets a running build finish', async () => {
  const { repo, borrow } = rig();
  const { channel, ask, worker, daemon } = await borrow();
  expect((await repo.traverse(['stop'])).stdout).toContain('will stop when');
  expect(await ask('still here')).toBe('still here');
  await channel.release();
  await eventually(() => alive([worker, daemon])).toEqual([]);
});

test('commands that start at once share one process, and each has its own worker', async () => {
  const { borrow, endpoint } = rig();
  const loans = await Promise.all([borrow(), borrow(), borrow(), borrow()]);
  expect(new Set(loans.map((loan) => loan.daemon))).toEqual(new Set([endpoint().pid]));
  expect(new Set(loans.map((loan) => loan.worker)).size).toBe(4);
  await Promise.all(loans.map((loan) => loan.channel.release()));
});

test("a worker has its caller's file mask", async () => {
  const { build, borrow } = rig();
  await build();
  const before = process.umask(0o027);
  onTestFinished(() => void process.umask(before));
  const { number, channel } = await borrow();
  expect(await number('umask')).toBe(0o027);
  await channel.release();
});

test('a connection that drops ends its worker and its task', async () => {
  const { build, endpoint } = rig();
  const { worker } = await build();
  const lines: string[] = [];
  const request = { kind: 'borrow', launch: echoLaunch(), umask: process.umask(), idleMs: 1000 } as const;
  const connection = await ask(endpoint(), request, (_, line) => lines.push(line));
  if (typeof connection === 'string') throw new Error(connection);
  connection.socket.write('>task\n');
  await eventually(() => lines).toHaveLength(1);
  connection.socket.destroy();
  await eventually(() => alive([worker, Number(lines[0])])).toEqual([]);
});

test('when it is killed its tasks end, the borrower is told, and the next command starts another', async () => {
  const { borrow, build, endpoint } = rig();
  const { worker, daemon, number, exits } = await borrow();
  const [task, server] = [await number('task'), await number('server')];
  onTestFinished(() => void process.kill(server));
  process.kill(daemon, 'SIGKILL');
  await eventually(() => exits).toEqual(['the background process that held it ended']);
  await eventually(() => alive([worker, task, server])).toEqual([server]);
  expect((await build()).daemon).toBe(endpoint().pid);
});

test('it exits when idle, and when its folder is deleted', async () => {
  const { build, repo } = rig();
  const idle = await build({ TRAVERSE_DAEMON_IDLE: '0.1' });
  const homeless = await build({ TRAVERSE_DAEMON_DIR: repo.path('long'.repeat(30)) });
  expect(homeless.daemon).not.toBe(process.pid);
  rmSync(repo.path('long'.repeat(30)), { recursive: true });
  await eventually(() => alive([idle.worker, idle.daemon, homeless.worker, homeless.daemon])).toEqual([]);
});

test('a damaged endpoint costs only the warm workers', async () => {
  const { build, file, endpoint } = rig();
  const first = await build();
  writeFileSync(file(), '{"version":');
  expect((await build()).daemon).toBe(endpoint().pid);
  await eventually(() => alive([first.worker, first.daemon])).toEqual([]);
});

test('that of another version makes way', async () => {
  const { repo, build, folder } = rig();
  const { worker, daemon } = await build();
  repo.start(process.execPath, [bundlePath('daemon'), folder, 'daemon-0123456789ab']);
  await eventually(() => alive([worker, daemon])).toEqual([]);
  expect(listDaemons(folder)).not.toContain(daemonName());
});

test.runIf(process.platform === 'linux')('a command with other limits gets a process of its own', async () => {
  const repo = repository({ 'a.proj': '<Project><Target Name="Build" /></Project>' });
  const { folder } = ownDaemon(repo);
  const daemonUnder = async (limit: string) => {
    const args = ['-c', `${limit}; exec "$@"`, 'sh', process.execPath, CLI, 'build', '--no-restore', '--force'];
    expect(await repo.start('sh', args).result).toMatchObject({ code: 0 });
    return listDaemons(folder);
  };
  const usual = await daemonUnder(':');
  expect(await daemonUnder('ulimit -t 1000')).not.toEqual(usual);
});

test('it serves no client without the key', async () => {
  const { build, endpoint } = rig();
  const { worker } = await build();
  for (const clientKey of ['', '0'.repeat(48)]) {
    expect(await ask({ ...endpoint(), clientKey }, { kind: 'stop' }, vi.fn())).toBe('gone');
  }
  expect((await build()).worker).toBe(worker);
});

test('a client uses no server without the key', async () => {
  const { repo, build, folder, endpoint } = rig();
  const address = join(repo.scratch, 'other.sock');
  const other = createServer((socket) => socket.on('error', vi.fn()).resume().write('a guess\n')).listen(address);
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  writeFileSync(
    endpointFile(folder, daemonName()),
    JSON.stringify({ version: 1, pid: 1, address, clientKey: 'a', serverKey: 'b' }),
  );
  expect((await build()).daemon).toBe(endpoint().pid);
});

test('where it cannot start, workers are children', async () => {
  const { repo, build } = rig();
  repo.write({ [`blocked/${daemonName()}.json/in-the-way`]: '' });
  const { worker, daemon } = await build({ TRAVERSE_DAEMON_DIR: repo.path('blocked') });
  expect([daemon, alive([worker])]).toEqual([process.pid, []]);
});

test('a bad setting is refused before any task starts', () => {
  const file = repository({ file: '' }).path('file');
  expect(() => daemonWorkers({ TRAVERSE_DAEMON_DIR: `${file}/folder` })).toThrow('TRAVERSE_DAEMON_DIR');
  expect(() => daemonWorkers({ TRAVERSE_DAEMON_IDLE: 'soon' })).toThrow('TRAVERSE_DAEMON_IDLE');
});
