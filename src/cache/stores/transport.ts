import { request as httpRequest, type OutgoingHttpHeaders } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { setTimeout as delay } from 'node:timers/promises';
import type { Environment } from '../../platform/environment.js';
import { errorCode } from '../../platform/platform.js';
import { Connections, TransportError } from './connections.js';

export interface HttpRequest {
  readonly method: 'GET' | 'PUT';
  readonly url: URL;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: Buffer;
}

export interface HttpReply {
  readonly status: number;
  readonly location?: string;
  readonly retryAfter?: string;
  readonly body: Buffer;
  /** Until the reply began. */
  readonly waitMs: number;
}

/** A transfer may take longer than the time-out for as long as it keeps this pace, about 1 Mbit/s. */
const SLOWEST_BYTES_PER_MS = 128;
const RETRY_MS = 250;
const THROTTLED_MS = 1000;
const MOST_REDIRECTS = 5;

/** HTTP with bounded time and size, one retry, and redirects that keep the token at home. */
export class Transport {
  private readonly connections: Connections;

  constructor(
    env: Environment,
    private readonly timeoutMs: number,
    private readonly mostBytes: number,
  ) {
    this.connections = new Connections(env);
  }

  async send(request: HttpRequest): Promise<HttpReply> {
    let pause: number | undefined = RETRY_MS;
    try {
      const reply = await this.follow(request);
      pause = pauseAfter(reply);
      if (pause === undefined || pause > this.timeoutMs) return reply;
    } catch (thrown) {
      // A server may close a kept connection just as it is used again, and a name server may be busy.
      if (!hungUp(thrown) && errorCode(thrown) !== 'EAI_AGAIN') throw thrown;
    }
    await delay(pause, undefined, { signal: this.connections.closed });
    return this.follow(request);
  }

  /** Fails every transfer under way, and any later one. */
  close(): void {
    this.connections.close();
  }

  private async follow(first: HttpRequest): Promise<HttpReply> {
    let request = first;
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const reply = await this.exchange(request);
      const redirects = request.method === 'GET' ? [301, 302, 303, 307, 308] : [301, 302, 307, 308];
      if (!reply.location || !redirects.includes(reply.status)) return reply;
      request = redirected(request, new URL(reply.location, request.url));
    }
    throw new TransportError('redirects without end');
  }

  private async exchange({ method, url, headers, body }: HttpRequest): Promise<HttpReply> {
    const route = await this.connections.routeTo(url);
    this.connections.closed.throwIfAborted();
    const start = (route.protocol ?? url.protocol) === 'https:' ? httpsRequest : httpRequest;
    const started = performance.now();
    const chunks: Buffer[] = [];
    let received = 0;
    let pace: NodeJS.Timeout | undefined;
    return new Promise<HttpReply>((resolve, reject) => {
      const request = start(url, {
        ...route,
        method,
        headers: { ...headers, ...route.headers },
        timeout: this.timeoutMs,
      });
      const fail = (thrown: Error): void => {
        reject(thrown);
        request.destroy();
      };
      const tooSlow = (): void => fail(new TransportError('did not answer in time'));
      pace = setInterval(() => {
        if (performance.now() - started > this.timeoutMs + ((body?.length ?? 0) + received) / SLOWEST_BYTES_PER_MS)
          tooSlow();
      }, this.timeoutMs / 4);
      request.on('error', fail).on('timeout', tooSlow);
      request.on('response', (response) => {
        const head = {
          status: response.statusCode ?? 0,
          location: response.headers.location,
          retryAfter: response.headers['retry-after'],
          waitMs: performance.now() - started,
        };
        response.on('error', fail).on('end', () => resolve({ ...head, body: Buffer.concat(chunks) }));
        response.on('data', (chunk: Buffer) => {
          chunks.push(chunk);
          received += chunk.length;
          if (received > this.mostBytes) fail(new TransportError('sent an entry that is too large'));
        });
      });
      request.end(body);
    }).finally(() => clearInterval(pace));
  }
}

export function hungUp(thrown: unknown): boolean {
  return ['ECONNRESET', 'EPIPE'].includes(errorCode(thrown) ?? '');
}

/** How long to wait before asking again. Nothing where the answer is final. */
function pauseAfter({ status, retryAfter = '' }: HttpReply): number | undefined {
  if (status !== 429 && (status < 500 || status === 501)) return undefined;
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  if (Number.isNaN(asked)) return status === 429 ? THROTTLED_MS : RETRY_MS;
  return Math.max(asked, 0);
}

function redirected(request: HttpRequest, url: URL): HttpRequest {
  if (url.protocol !== 'https:' && url.protocol !== request.url.protocol) {
    throw new TransportError('redirects to an address that is not secure');
  }
  const { authorization, ...anonymous } = request.headers;
  return { ...request, url, headers: url.origin === request.url.origin ? request.headers : anonymous };
}
