import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { remoteStore } from '../../../src/cache/stores/remote.js';
import { seal } from '../../../src/cache/stores/seal.js';
import type { Store } from '../../../src/cache/stores/store.js';
import { keyOf, runsOf } from '../../support/stores.js';

type Answer = (response: ServerResponse, request: IncomingMessage, count: number) => unknown;

const TOKEN = 'very-secret-token';
const LIMIT = 100_000;
const ENTRY = seal(keyOf(0), gzipSync('found'));

/** A server that misbehaves to order, as a real one will not. */
async function rig(answer: Answer, env = {}) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    const count = requests.push(request);
    request.resume().on('end', () => answer(response, request, count));
  }).listen(0, '127.0.0.1');
  const stop = () => void server.close().closeAllConnections();
  onTestFinished(stop);
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url,
    requests,
    stop,
    ...runsOf((all, warn) => remoteStore(all, warn, LIMIT), {
      TRAVERSE_REMOTE_URL: `${url}/base/`,
      TRAVERSE_REMOTE_TOKEN: TOKEN,
      ...env,
    }),
  };
}

/** A build that misses five times, one after another. */
async function build(store: Store) {
  for (const name of [0, 1, 2, 3, 4]) {
    expect(await store.get(keyOf(name))).toBeUndefined();
    store.put(keyOf(name), Buffer.from('built'));
  }
}

test.each([
  ['team_1', 'teamId=team_1'],
  ['a&b', 'slug=a%26b'],
])('the team %s is sent as %s', async (team, query) => {
  const { put, requests } = await rig((response) => response.writeHead(202).end(), { TRAVERSE_REMOTE_TEAM: team });
  await put(0, 'x');
  expect(requests[0]).toMatchObject({ method: 'PUT', url: `/base/v8/artifacts/${keyOf(0)}?${query}` });
  expect(requests[0].headers).toMatchObject({ authorization: `Bearer ${TOKEN}`, 'content-length': expect.any(String) });
});

const trickle: Answer = (response) => {
  const timer = setInterval(() => response.write('x'), 20);
  response.on('close', () => clearInterval(timer));
};

test.each<[string, Answer]>([
  ['refuses', (response) => response.writeHead(401, TOKEN).end(TOKEN)],
  ['fails', (response) => response.writeHead(503).end()],
  ['hangs', () => undefined],
  ['trickles', trickle],
  ['hangs up', (response) => response.writeHead(200, { 'content-length': 99 }).write('x', () => response.destroy())],
  ['speaks no HTTP', (response) => response.socket!.end(`${TOKEN}\r\n\r\n`)],
  ['redirects in a circle', (response, request) => response.writeHead(307, { location: request.url }).end()],
])('a server that %s costs one warning, and is asked no more', async (_, answer) => {
  const { run, warnings, requests } = await rig(answer, { TRAVERSE_REMOTE_TIMEOUT: '0.2' });
  await run(build);
  expect(warnings).toMatchObject([{ severity: 'warning', code: 'TRV6102' }]);
  expect(JSON.stringify(warnings)).not.toContain(TOKEN);
  expect(requests.filter((request) => !request.url!.endsWith(keyOf(0)))).toEqual([]);
});

test('so does one that is down', async () => {
  const { run, warnings, stop } = await rig(vi.fn());
  stop();
  await run(build);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('ECONNREFUSED') }]);
});

test('so does one that keeps answering late', async () => {
  const env = { TRAVERSE_REMOTE_TIMEOUT: '3', TRAVERSE_REMOTE_READ_ONLY: 'true' };
  const { run, warnings, requests } = await rig(
    (response) => setTimeout(() => response.writeHead(404).end(), 620),
    env,
  );
  await run(build);
  expect(warnings).toMatchObject([{ code: 'TRV6102', message: expect.stringContaining('too slowly') }]);
  expect(requests.length).toBeLessThanOrEqual(3);
});

test.each<Answer>([
  (response) => response.writeHead(429, { 'retry-after': '0' }).end(),
  (response) => response.destroy(),
])('a passing fault is tried again', async (fault) => {
  const { get, warnings } = await rig((response, request, count) =>
    count > 1 ? response.end(ENTRY) : fault(response, request, count),
  );
  expect([await get(0), warnings]).toEqual(['found', []]);
});

test.each(['3600', 'Fri, 01 Jan 2100 00:00:00 GMT'])('a server that asks to wait until %s is left', async (after) => {
  const { run, warnings, requests } = await rig((response) => response.writeHead(429, { 'retry-after': after }).end());
  await run(build);
  expect([requests.length, warnings]).toMatchObject([1, [{ message: expect.stringContaining('limits') }]]);
});

test('a variable that Azure Pipelines could not expand is not set', async () => {
  const env = { TRAVERSE_REMOTE_TOKEN: '$(Token)', TRAVERSE_REMOTE_KEY: '$(Remote.Key)' };
  const { get, requests } = await rig((response) => response.end(ENTRY), env);
  expect([await get(0), requests[0].headers.authorization]).toEqual(['found', undefined]);
});

test('a proxy of a kind that is not supported costs one warning, without its address', async () => {
  const env = { TRAVERSE_REMOTE_URL: 'https://cache.test', HTTPS_PROXY: `socks5://me:${TOKEN}@127.0.0.1:1` };
  const { run, warnings } = await rig(vi.fn(), env);
  await run(build);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('behind a proxy') }]);
  expect(JSON.stringify(warnings)).not.toContain(TOKEN);
});

test.each<[string, Answer]>([
  ['refuses', (response) => response.writeHead(403).end()],
  ['hangs up on', (response) => response.destroy()],
])('a server that %s an upload is still read', async (_, refuse) => {
  const { run, warnings } = await rig((response, request, count) =>
    request.method === 'PUT' ? refuse(response, request, count) : response.end(ENTRY),
  );
  const found = await run(async (store) => {
    store.put(keyOf(1), Buffer.from('x'));
    await expect.poll(() => warnings, { timeout: 30_000 }).toHaveLength(1);
    return store.get(keyOf(0));
  });
  expect(String(found)).toBe('found');
});

test('the token follows a redirect within its origin only', async () => {
  const storage = await rig((response) => response.end(ENTRY));
  const { get, requests } = await rig((response, _, count) =>
    response.writeHead(302, { location: count > 1 ? storage.url : '/moved' }).end(),
  );
  expect(await get(0)).toBe('found');
  const tokens = [...requests, ...storage.requests].map((request) => request.headers.authorization);
  expect(tokens).toEqual([`Bearer ${TOKEN}`, `Bearer ${TOKEN}`, undefined]);
});

test('transfers share a few connections', async () => {
  const { run, requests } = await rig((response) => response.writeHead(404).end());
  await run((store) => Promise.all(Array.from({ length: 100 }, (_, name) => store.get(keyOf(name)))));
  expect(requests).toHaveLength(100);
  expect(new Set(requests.map((request) => request.socket)).size).toBeLessThanOrEqual(8);
});

test.each([
  ['unpacks to', seal(keyOf(0), gzipSync(Buffer.alloc(LIMIT + 1))), 'TRV6103'],
  ['is', Buffer.alloc(LIMIT + 1), 'TRV6102'],
])('an entry that %s more than the limit is a miss', async (_, entry, code) => {
  const { get, warnings } = await rig((response) => response.end(entry));
  expect([await get(0), warnings]).toMatchObject([undefined, [{ code }]]);
});

test('an interrupted run does not wait for its uploads', async () => {
  const controller = new AbortController();
  const { run, warnings } = await rig(() => controller.abort(), { TRAVERSE_REMOTE_TIMEOUT: '1000' });
  await run((store) => {
    store.put(keyOf(0), Buffer.from('x'));
    return store.close(controller.signal);
  });
  expect(warnings).toEqual([]);
});

test('an address that is none is not repeated', () => {
  const warn = vi.fn();
  expect(remoteStore({ TRAVERSE_REMOTE_URL: `user:${TOKEN}@cache` }, warn)).toBeUndefined();
  expect(warn.mock.calls).toMatchObject([[{ code: 'TRV6104', message: expect.not.stringContaining(TOKEN) }]]);
});
