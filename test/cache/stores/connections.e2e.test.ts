import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { type AddressInfo, connect, type Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { testWith } from '../../support/programs.js';
import { PACKAGE_ROOT, Repository } from '../../support/repository.js';

const test = testWith('openssl');
const repo = new Repository();
afterAll(() => repo.remove());

// Node.js reads NODE_EXTRA_CA_CERTS as it starts, so the store runs in a process of its own: it uploads, then downloads.
const CLIENT = `
  import { remoteStore } from './src/cache/stores/remote.ts';
  import { keyOf, runsOf } from './test/support/stores.ts';
  const { put, get, warnings } = runsOf(remoteStore, process.env);
  put(0, 'found').then(() => get(0)).then((entry) => console.log(JSON.stringify({ entry, warning: warnings[0]?.message })));`;

beforeAll(() =>
  build({
    stdin: { contents: CLIENT, resolveDir: PACKAGE_ROOT },
    outfile: repo.path('client.cjs'),
    bundle: true,
    platform: 'node',
  }),
);

async function certificate() {
  if (!repo.exists('cert.pem')) {
    const names = 'subjectAltName=DNS:cache.test,IP:127.0.0.1,IP:0.0.0.0';
    const args = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext ${names} -keyout key.pem -out cert.pem`;
    expect(await repo.start('openssl', args.split(' ')).result).toMatchObject({ code: 0 });
  }
  return { key: repo.read('key.pem'), cert: repo.read('cert.pem') };
}

/** A server on loopback that keeps one entry. As a proxy for plain HTTP it answers in the cache's place. */
async function serve(scheme: string) {
  const requests: IncomingMessage[] = [];
  let entry: Buffer;
  const answer: RequestListener = async (request, response) => {
    requests.push(request);
    if (request.method === 'PUT') entry = await buffer(request);
    response.end(entry);
  };
  const server: Server = scheme === 'https' ? createSecureServer(await certificate(), answer) : createServer(answer);
  server.on('connect', (request) => requests.push(request));
  const sockets: Socket[] = [];
  server.on('connection', (socket) => sockets.push(socket));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { server, requests, port, url: `${scheme}://127.0.0.1:${port}` };
}

/** Whatever name it is asked for, it leads to this port on loopback. */
const tunnelTo = (port: number) => (_: unknown, socket: Socket) => {
  const far = connect(port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
  for (const each of [socket, far]) each.on('error', () => undefined);
  socket.pipe(far).pipe(socket);
};

async function client(url: string, settings: Record<string, string | undefined> = {}) {
  await certificate();
  const ambient = Object.keys(repo.env).filter((name) => /_proxy$|^NODE_(TLS|OPTIONS)/i.test(name));
  const env = {
    ...Object.fromEntries(ambient.map((name) => [name, undefined])),
    TRAVERSE_REMOTE_URL: url,
    TRAVERSE_REMOTE_TOKEN: 'secret-token',
    NODE_EXTRA_CA_CERTS: repo.path('cert.pem'),
    DEBUG: '*',
    ...settings,
  };
  const { stdout, output } = await repo.start(process.execPath, ['client.cjs'], { env }).result;
  expect(output).not.toMatch(/secret|p%40ss/);
  return JSON.parse(stdout);
}

const withLogin = (url: string) => url.replace('//', '//me:p%40ss@');
const LOGIN = `Basic ${btoa('me:p@ss')}`;

test('HTTPS works with an authority that is named, and loopback takes no proxy', async () => {
  const [cache, proxy] = [await serve('https'), await serve('http')];
  expect(await client(cache.url, { HTTPS_PROXY: proxy.url })).toEqual({ entry: 'found' });
  expect(proxy.requests).toEqual([]);
});

test('a server that is not trusted gets no request', async () => {
  const { url, requests } = await serve('https');
  const result = await client(url, { NODE_EXTRA_CA_CERTS: undefined });
  expect([result, requests]).toEqual([{ warning: expect.stringContaining('NODE_EXTRA_CA_CERTS') }, []]);
});

test.each(['http', 'https'])('HTTPS goes through a proxy on %s, which sees no token', async (scheme) => {
  const [cache, proxy] = [await serve('https'), await serve(scheme)];
  proxy.server.on('connect', tunnelTo(cache.port));
  expect(await client('https://cache.test', { HTTPS_PROXY: withLogin(proxy.url) })).toEqual({ entry: 'found' });
  const logins = ({ headers }: IncomingMessage) => [headers.authorization, headers['proxy-authorization']];
  expect(proxy.requests[0].url).toBe('cache.test:443');
  expect([proxy.requests[0], cache.requests[0]].map(logins)).toEqual([
    [undefined, LOGIN],
    ['Bearer secret-token', undefined],
  ]);
});

test('a server at the end of a tunnel may be named by its address', async () => {
  const [cache, proxy] = [await serve('https'), await serve('http')];
  proxy.server.on('connect', tunnelTo(cache.port));
  expect(await client(`https://0.0.0.0:${cache.port}`, { HTTPS_PROXY: proxy.url })).toEqual({ entry: 'found' });
  expect(proxy.requests[0].method).toBe('CONNECT');
});

test('a tunnel to a server of another name is refused', async () => {
  const [cache, proxy] = [await serve('https'), await serve('http')];
  proxy.server.on('connect', tunnelTo(cache.port));
  const result = await client('https://other.test', { HTTPS_PROXY: proxy.url });
  expect([result, cache.requests]).toEqual([{ warning: expect.stringContaining('ALTNAME_INVALID') }, []]);
});

test.each(['http', 'https'])('plain HTTP is relayed by a proxy on %s', async (scheme) => {
  const { url, requests } = await serve(scheme);
  expect(await client('http://cache.test:81', { HTTP_PROXY: withLogin(url) })).toEqual({ entry: 'found' });
  expect(requests[0].url).toMatch(/^http:\/\/cache\.test:81\/v8\/artifacts\//);
  expect(requests[0].headers).toMatchObject({ host: 'cache.test:81', 'proxy-authorization': LOGIN });
});

test('a proxy that wants a login says so', async () => {
  const { server, url } = await serve('http');
  server.on('connect', (_, socket) => socket.end('HTTP/1.1 407 Login\r\nContent-Length: 0\r\n\r\n'));
  expect((await client('https://cache.test', { HTTPS_PROXY: url })).warning).toContain('password of the proxy');
});

test('a proxy that never answers does not keep the process alive', async () => {
  const { url } = await serve('http');
  const result = await client('https://cache.test', { HTTPS_PROXY: url, TRAVERSE_REMOTE_TIMEOUT: '0.2' });
  expect(result).toEqual({ warning: expect.stringContaining('in time') });
});
