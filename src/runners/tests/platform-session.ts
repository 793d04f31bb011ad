import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { messageOf } from '../../diagnostics/diagnostic.js';
import { type ProcessRequest, runProcess } from '../../platform/process.js';
import type { TestCase } from '../../schedule/events.js';
import type { TestFilter } from './filter.js';
import { RpcClient } from './json-rpc.js';
import type { Attempt } from './launch.js';
import { propertiesOf, resultOf, type TestNode } from './test-node.js';

const LOOPBACK = '127.0.0.1';

/**
 * Runs a Microsoft.Testing.Platform application as an IDE does: it connects back, and reports each test as it ends.
 * That needs no extension in the project, and lets traverse choose the tests where the framework has no `--filter`.
 */
export async function runSession(start: ProcessRequest, filter?: TestFilter): Promise<Omit<Attempt, 'diagnostics'>> {
  const session = new Session();
  let conversation: Promise<string | undefined> = Promise.resolve('');
  const server = createServer((socket) => {
    server.close();
    conversation = session.converse(socket, filter).then(() => undefined, messageOf);
    void exited.then(() => setTimeout(() => socket.destroy(), 1000).unref());
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  const { port } = server.address() as AddressInfo;
  const args = [...start.args, '--server', '--client-host', LOOPBACK, '--client-port', String(port)];
  const exited = runProcess({ ...start, args });
  const end = await exited;
  server.close();
  const fault = await conversation;
  return {
    end: {
      ...end,
      output: [end.output.replace(/^Connecting to client host.*\r?\n/m, '').trimEnd(), fault]
        .filter(Boolean)
        .join('\n'),
    },
    tests: session.tests,
    completed: fault === undefined && end.code === 0 && !session.running.size,
    unfinished: [...session.running.values()],
  };
}

class Session {
  readonly tests: TestCase[] = [];
  /** Names by id. */
  readonly running = new Map<string, string>();
  readonly #discovered: TestNode[] = [];

  async converse(socket: Socket, filter?: TestFilter): Promise<void> {
    const client = new RpcClient(socket, (method, params) => {
      if (method !== 'testing/testUpdates/tests') return;
      for (const { node } of (params as { changes: { node: TestNode }[] | null }).changes ?? []) this.#update(node);
    });
    try {
      await client.request('initialize', {
        processId: process.pid,
        clientInfo: { name: 'traverse', version: '1.0.0' },
        capabilities: { testing: { debuggerProvider: false } },
      });
      const tests = filter && (await this.#choose(client, filter));
      if (tests?.length !== 0) await client.request('testing/runTests', { runId: randomUUID(), tests });
    } finally {
      client.notify('exit');
    }
  }

  async #choose(client: RpcClient, filter: TestFilter): Promise<object[]> {
    await client.request('testing/discoverTests', { runId: randomUUID() });
    return this.#discovered
      .filter((node) => filter(propertiesOf(node)))
      .map((node) => ({ uid: node.uid, 'display-name': node['display-name'] }));
  }

  #update(node: TestNode): void {
    if (node['node-type'] === 'group') return;
    const result = resultOf(node);
    if (result) {
      this.tests.push(result);
      this.running.delete(node.uid);
    } else if (node['execution-state'] === 'in-progress') this.running.set(node.uid, node['display-name']);
    else this.#discovered.push(node);
  }
}
