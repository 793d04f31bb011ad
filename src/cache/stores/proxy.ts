import { BlockList, isIP } from 'node:net';
import type { Environment } from '../../platform/environment.js';
import { variable } from '../../platform/platform.js';

/** A proxy could not reach a server on this machine. */
const LOOPBACK = ['localhost', '127.0.0.0/8', '::1'];

/**
 * The proxy that the environment sets for an address, as written. The rules are curl's, which pipelines are set up
 * for; the proxy-from-env package knows no ranges, and no names beneath an entry that lacks a leading dot.
 */
export function proxyFor(url: URL, env: Environment): string | undefined {
  const setting = (name: string): string | undefined =>
    (variable(env, name) ?? variable(env, name.toUpperCase()))?.trim();
  const proxy = setting(`${url.protocol.slice(0, -1)}_proxy`) ?? setting('all_proxy');
  const exceptions = [
    ...LOOPBACK,
    ...(setting('no_proxy')
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? []),
  ];
  if (!proxy || exceptions.some((entry) => covers(entry, url))) return undefined;
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}

/** An entry is `*`, a domain, an address or a range of addresses, with or without a port. */
function covers(entry: string, url: URL): boolean {
  const [, named = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const [pattern, host] = [withoutBrackets(named), withoutBrackets(url.hostname)];
  if (pattern === '*') return true;
  if (isIP(host)) return inRange(pattern, host);
  return `.${host}`.endsWith(`.${pattern.replace(/^\*?\./, '')}`);
}

function inRange(range: string, address: string): boolean {
  const [family, most] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  const [, first = '', bits = most] = /^([^/]*)(?:\/(\d+))?$/.exec(range) ?? [];
  if (isIP(first) !== isIP(address) || Number(bits) > most) return false;
  const list = new BlockList();
  list.addSubnet(first, Number(bits), family);
  return list.check(address, family);
}

export function withoutBrackets(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}
