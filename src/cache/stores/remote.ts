import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import pLimit from 'p-limit';
import { STORES } from '../../diagnostics/codes/stores.js';
import { warning } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { errorCode } from '../../platform/platform.js';
import { TransportError } from './connections.js';
import { seal, signatureOf, unseal } from './seal.js';
import { formatSize, remoteSettings, type RemoteSettings } from './settings.js';
import type { Store, Warn } from './store.js';
import { hungUp, Transport, type HttpReply, type HttpRequest } from './transport.js';

/** Of one entry, packed or unpacked. */
const MOST_BYTES = 512 * 2 ** 20;
/** Uploads wait in memory. */
const MOST_PENDING_BYTES = 2 * MOST_BYTES;
/** How many time-outs the end of a build waits for its uploads. */
const CLOSING_TIMEOUTS = 6;
/** A server that takes a fifth of the time-out to answer, this many times running, costs more than it saves. */
const MOST_SLOW_ANSWERS = 3;
/** OpenSSL's codes for a chain of certificates that ends at no known root. */
const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/;

/** A server that speaks Turborepo's remote cache protocol. Nothing where none is set. */
export function remoteStore(env: Environment, warn: Warn, mostBytes = MOST_BYTES): Store | undefined {
  const settings = remoteSettings(env, warn);
  return settings && new RemoteStore(settings, new Transport(env, settings.timeoutMs, mostBytes), warn, mostBytes);
}

class RemoteStore implements Store {
  private readonly downloads = pLimit(8);
  private readonly uploads = pLimit(4);
  /** The last upload of each key. */
  private readonly pending = new Map<string, { bytes: Buffer; done: Promise<void> }>();
  private pendingBytes = 0;
  private reads = true;
  private writes: boolean;
  private slow = { answers: 0, until: 0 };

  constructor(
    private readonly settings: RemoteSettings,
    private readonly transport: Transport,
    private warn: Warn | undefined,
    private readonly mostBytes: number,
  ) {
    this.writes = !settings.readOnly;
  }

  async get(key: string): Promise<Buffer | undefined> {
    return (
      this.pending.get(key)?.bytes ??
      this.downloads(() => this.download(key).catch((thrown: unknown) => this.lose(thrown)))
    );
  }

  async getAll(key: string): Promise<Buffer[]> {
    const bytes = await this.get(key);
    return bytes ? [bytes] : [];
  }

  put(key: string, bytes: Buffer): void {
    if (!this.writes) return;
    if (bytes.length > this.mostBytes || this.pendingBytes + bytes.length > MOST_PENDING_BYTES) {
      return this.complain(
        STORES.remoteCacheFailed,
        'An entry was not sent to the remote cache: it is too large, or too much is waiting to be sent.',
      );
    }
    this.pendingBytes += bytes.length;
    // Uploads of one key go in turn: a server may write both into one file.
    const done: Promise<void> = Promise.resolve(this.pending.get(key)?.done)
      .then(() => this.uploads(() => this.upload(key, bytes)))
      .catch((thrown: unknown) => this.lose(thrown))
      .finally(() => {
        this.pendingBytes -= bytes.length;
        if (this.pending.get(key)?.done === done) this.pending.delete(key);
      });
    this.pending.set(key, { bytes, done });
  }

  async close(signal?: AbortSignal): Promise<void> {
    const abandon = (): void => {
      this.warn = undefined;
      this.disconnect();
    };
    const timer = setTimeout(
      () => this.lose(new TransportError('did not take every upload in time')),
      this.settings.timeoutMs * CLOSING_TIMEOUTS,
    );
    if (signal?.aborted) abandon();
    signal?.addEventListener('abort', abandon);
    await Promise.all(Array.from(this.pending.values(), (upload) => upload.done));
    signal?.removeEventListener('abort', abandon);
    clearTimeout(timer);
    abandon();
  }

  private async download(key: string): Promise<Buffer | undefined> {
    if (!this.reads) return undefined;
    const reply = await this.transport.send(this.request('GET', key));
    this.notePace(reply);
    if (reply.status === 404 || reply.status === 204) return undefined;
    if (reply.status !== 200) return this.giveUp(`answered with status ${reply.status}`, this.remedyFor(reply));
    const payload = unseal(key, reply.body, this.settings.secret);
    const bytes =
      typeof payload === 'string'
        ? undefined
        : await promisify(gunzip)(payload, { maxOutputLength: this.mostBytes }).catch(() => undefined);
    if (bytes) return bytes;
    const problem = payload === 'unsigned' ? 'is not signed with TRAVERSE_REMOTE_KEY' : 'is damaged';
    this.complain(
      STORES.remoteEntryRejected,
      `An entry of the remote cache ${problem}. Such entries are ignored, and built again.`,
    );
    return undefined;
  }

  private async upload(key: string, bytes: Buffer): Promise<void> {
    if (!this.writes) return;
    const body = seal(key, await promisify(gzip)(bytes, { level: 3 }), this.settings.secret);
    let reply: HttpReply;
    try {
      reply = await this.transport.send(this.request('PUT', key, body));
    } catch (thrown) {
      // A server that finds an entry too large hangs up while it is being sent, and its 413 is then lost.
      if (!hungUp(thrown)) throw thrown;
      const text = `The remote cache hung up on an upload of ${formatSize(body.length)}. Check its limit on the size of a request.`;
      return this.complain(STORES.remoteCacheFailed, text);
    }
    // Some servers never replace an entry, and say so with 409.
    if (reply.status < 300 || reply.status === 409) return;
    // One entry may be too large for it. Any other refusal holds for all, but a token may still be good for reading.
    if (reply.status !== 413) this.writes = false;
    this.complain(
      STORES.remoteCacheFailed,
      `The remote cache refused an upload with status ${reply.status}. ${this.remedyFor(reply)}`,
    );
  }

  private request(method: HttpRequest['method'], key: string, body?: Buffer): HttpRequest {
    const { token, team } = this.settings;
    const url = new URL(this.settings.url);
    url.pathname = `${url.pathname.replace(/\/+$/, '')}/v8/artifacts/${key}`;
    if (team) url.searchParams.set(team.startsWith('team_') ? 'teamId' : 'slug', team);
    const headers = {
      'user-agent': 'traverse',
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body && {
        'content-type': 'application/octet-stream',
        'x-artifact-duration': '0',
        // A server that is set up for signatures serves no entry that came without a tag.
        'x-artifact-tag': signatureOf(body).toString('base64'),
      }),
    };
    return { method, url, headers, body };
  }

  private remedyFor({ status }: HttpReply): string {
    if (status === 400 && !this.settings.team) return 'It may need TRAVERSE_REMOTE_TEAM.';
    if (status === 402 || status === 429) return 'Check the limits of your account with it.';
    if (status === 407) return 'Put the user and password of the proxy in its address, in HTTPS_PROXY or HTTP_PROXY.';
    if (status === 413) return 'Raise its limit on the size of a request.';
    if (status < 400 || status > 403) return 'Check the server, and TRAVERSE_REMOTE_URL.';
    return 'Check TRAVERSE_REMOTE_TOKEN and TRAVERSE_REMOTE_TEAM; with a token that may only read, set TRAVERSE_REMOTE_READ_ONLY.';
  }

  /** Requests that waited side by side count as one. */
  private notePace({ waitMs }: HttpReply): void {
    const now = performance.now();
    if (waitMs < this.settings.timeoutMs / 5) this.slow.answers = 0;
    else if (now - waitMs >= this.slow.until) this.slow = { answers: this.slow.answers + 1, until: now };
    if (this.slow.answers >= MOST_SLOW_ANSWERS) this.lose(new TransportError('answers too slowly'));
  }

  private lose(thrown: unknown): undefined {
    const code = errorCode(thrown) ?? 'no reason given';
    if (UNKNOWN_AUTHORITY.test(code))
      return this.giveUp(
        `has a certificate that is not trusted (${code})`,
        'Name its authority in NODE_EXTRA_CA_CERTS.',
      );
    const problem = thrown instanceof TransportError ? thrown.message : `cannot be reached (${code})`;
    return this.giveUp(problem, 'Check the server, any proxy, TRAVERSE_REMOTE_URL and TRAVERSE_REMOTE_TIMEOUT.');
  }

  private giveUp(problem: string, remedy: string): undefined {
    this.complain(STORES.remoteCacheFailed, `The remote cache ${problem}, so this run goes on without it. ${remedy}`);
    this.disconnect();
    return undefined;
  }

  private disconnect(): void {
    this.reads = this.writes = false;
    this.transport.close();
  }

  /** Only the first is told. */
  private complain(code: string, message: string): void {
    this.warn?.(warning(code, message));
    this.warn = undefined;
  }
}
