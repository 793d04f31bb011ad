import { describe, expect, onTestFinished, test } from 'vitest';
import { daemonWorkers } from '../../../src/runners/daemon/client.js';
import { childWorkers } from '../../../src/runners/worker/child.js';
import { ownDaemon } from '../../support/daemon.js';
import { echoLaunch, openEcho } from '../../support/echo-worker.js';
import { alive, eventually } from '../../support/liveness.js';
import { repository } from '../../support/repository.js';

function lentWorkers() {
  const repo = repository();
  ownDaemon(repo);
  return daemonWorkers(repo.env);
}

describe.each([
  ['children', childWorkers],
  ['the background process', lentWorkers],
])('workers from %s', (_, source) => {
  test('carry lines unchanged, and have only the environment of their launch', async () => {
    const { channel, ask, exits } = await openEcho(source(), echoLaunch({ A: 'b' }));
    for (const line of ['', 'r', 'k', '>x', '日本語'.repeat(100_000)]) expect(await ask(line)).toBe(line);
    expect(JSON.parse(await ask('env'))).toEqual({ A: 'b' });
    expect(await ask('cwd')).toBe('/');
    await channel.release();
    expect(exits).toEqual([]);
  });

  test('are killed with their tasks, but not with the compiler server', async () => {
    const { channel, number, exits } = await openEcho(source());
    const [worker, task, server] = [await number('pid'), await number('task'), await number('server')];
    onTestFinished(() => void process.kill(server));
    await channel.kill();
    await eventually(() => alive([worker, task, server])).toEqual([server]);
    expect(exits).toEqual([]);
  });

  test('say how they died, and take their tasks with them', async () => {
    const { channel, number, exits } = await openEcho(source());
    const task = await number('task');
    channel.send('crash');
    await eventually(() => exits).toEqual(['it exited with code 7\nout of luck']);
    await eventually(() => alive([task])).toEqual([]);
    channel.send('into the void');
    await channel.release();
  });

  test('say when they cannot start', async () => {
    const { exits } = await openEcho(source(), { command: '/no/such/dotnet', args: [], env: {} });
    await eventually(() => exits).toEqual([expect.stringMatching(/could not start.*ENOENT/)]);
  });
});
