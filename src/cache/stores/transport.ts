import { Agent as HttpAgent, request as httpRequest, type OutgoingHttpHeaders } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { setTimeout as delay } from 'node:timers/promises';
import { errorCode } from '../../platform/platform.js';

export interface HttpRequest {
  readonly method: 'GET' | 'PUT';
  readonly url: URL;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: Buffer;
}

export interface HttpReply {
  readonly status: number;
  readonly location?: string;
  readonly body: Buffer;
  /** Until the reply began. */
  readonly waitMs: number;
}

/** Its message is a clause about the server, and holds nothing that came from the server or from a setting. */
export class TransportError extends Error {}

/** A transfer may take longer than the time-out for as long as it keeps this pace, about 1 Mbit/s. */
const SLOWEST_BYTES_PER_MS = 128;
const RETRY_MS = 250;
const MOST_REDIRECTS = 5;

/** HTTP with kept connections, bounded time and size, one retry, and redirects that keep the token at home. */
export class Transport {
  private readonly http = new HttpAgent({ keepAlive: true });
  private readonly https = new HttpsAgent({ keepAlive: true });
  private readonly timeoutMs: number;
  private readonly mostBytes: number;
  private closed = false;

  constructor(timeoutMs: number, mostBytes: number) {
    this.timeoutMs = timeoutMs;
    this.mostBytes = mostBytes;
  }

  async send(request: HttpRequest): Promise<HttpReply> {
    try {
      const reply = await this.follow(request);
      if (reply.status !== 429 && (reply.status < 500 || reply.status === 501)) return reply;
    } catch (thrown) {
      // A server may close a kept connection just as it is used again.
      if (this.closed || !['ECONNRESET', 'EPIPE'].includes(errorCode(thrown) ?? '')) throw thrown;
    }
    await delay(RETRY_MS);
    return this.follow(request);
  }

  /** Fails every transfer under way, and any later one. */
  close(): void {
    this.closed = true;
    this.http.destroy();
    this.https.destroy();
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

  private exchange({ method, url, headers, body }: HttpRequest): Promise<HttpReply> {
    if (this.closed) return Promise.reject(new TransportError('is closed'));
    const agent = url.protocol === 'https:' ? this.https : this.http;
    const started = performance.now();
    const chunks: Buffer[] = [];
    let received = 0;
    let pace: NodeJS.Timeout | undefined;
    return new Promise<HttpReply>((resolve, reject) => {
      const request = httpRequest(url, { method, headers, agent, timeout: this.timeoutMs });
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

function redirected(request: HttpRequest, url: URL): HttpRequest {
  if (url.protocol !== 'https:' && url.protocol !== request.url.protocol) {
    throw new TransportError('redirects to an address that is not secure');
  }
  const { authorization, ...anonymous } = request.headers;
  return { ...request, url, headers: url.origin === request.url.origin ? request.headers : anonymous };
}
