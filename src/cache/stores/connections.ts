import { setMaxListeners } from 'node:events';
import { Agent as HttpAgent, type OutgoingHttpHeaders } from 'node:http';
import { Agent as HttpsAgent, type RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import { unescape } from 'node:querystring';
import { checkServerIdentity } from 'node:tls';
import type { Environment } from '../../platform/environment.js';
import { proxyFor, withoutBrackets } from './proxy.js';

/** Its message is a clause about the server, and holds nothing that came from the server or from a setting. */
export class TransportError extends Error {}

/** What is laid over an address to reach it. */
export type Route = RequestOptions & { readonly headers?: OutgoingHttpHeaders };

/** Kept connections to servers: direct, or through the proxy that the environment names. */
export class Connections {
  private readonly http = new HttpAgent({ keepAlive: true });
  private readonly https = new HttpsAgent({ keepAlive: true });
  private tunnels?: HttpAgent;
  private readonly closing = new AbortController();
  readonly closed: AbortSignal = this.closing.signal;

  constructor(private readonly env: Environment) {
    setMaxListeners(0, this.closed);
  }

  async routeTo(url: URL): Promise<Route> {
    const address = proxyFor(url, this.env);
    if (!address) return { agent: this.agentFor(url) };
    if (!/^https?:/i.test(address) || !URL.canParse(address))
      throw new TransportError('is behind a proxy whose address is not an http:// or https:// one');
    const proxy = new URL(address);
    const login = `${unescape(proxy.username)}:${unescape(proxy.password)}`;
    const headers = login === ':' ? {} : { 'proxy-authorization': `Basic ${Buffer.from(login).toString('base64')}` };
    return url.protocol === 'https:' ? this.tunnel(url, proxy, headers) : this.relay(url, proxy, headers);
  }

  close(): void {
    this.closing.abort();
    for (const agent of [this.http, this.https, this.tunnels]) agent?.destroy();
  }

  private agentFor({ protocol }: URL): HttpAgent {
    return protocol === 'https:' ? this.https : this.http;
  }

  private async tunnel(url: URL, proxy: URL, headers: OutgoingHttpHeaders): Promise<Route> {
    const { HttpsProxyAgent } = await import('https-proxy-agent');
    // The agent logs its address under DEBUG, so that has no password. Only the signal ends a tunnel that is not yet open.
    this.tunnels ??= new HttpsProxyAgent(proxy.origin, { keepAlive: true, headers, signal: this.closed });
    // It would hold a server that is named by its IP address to another name.
    const host = withoutBrackets(url.hostname);
    return { agent: this.tunnels, checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate) };
  }

  /** Plain HTTP goes to the proxy itself, with the whole address as its path. */
  private relay(url: URL, proxy: URL, headers: OutgoingHttpHeaders): Route {
    const hostname = withoutBrackets(proxy.hostname);
    return {
      agent: this.agentFor(proxy),
      protocol: proxy.protocol,
      hostname,
      servername: isIP(hostname) ? '' : hostname,
      port: proxy.port,
      path: url.origin + url.pathname + url.search,
      headers: { ...headers, host: url.host },
    };
  }
}
