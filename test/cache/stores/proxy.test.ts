import { expect, test } from 'vitest';
import { proxyFor } from '../../../src/cache/stores/proxy.js';

test.each([
  ['https://cache.test', { HTTPS_PROXY: 'a:1', HTTP_PROXY: 'b' }, 'http://a:1'],
  ['http://cache.test', { HTTPS_PROXY: 'a', HTTP_PROXY: 'https://b' }, 'https://b'],
  ['http://cache.test', { HTTPS_PROXY: 'a' }, undefined],
  ['https://cache.test', { https_proxy: 'a', HTTPS_PROXY: 'b', ALL_PROXY: 'c' }, 'http://a'],
  ['https://cache.test', { HTTPS_PROXY: '', ALL_PROXY: 'c' }, 'http://c'],
])('%s with %j goes through %s', (url, env, proxy) => {
  expect(proxyFor(new URL(url), env)).toBe(proxy);
});

test.each([
  ['a.corp.test', 'other.test, Corp.test', true],
  ['corp.test', '.corp.test', true],
  ['a.corp.test', '*.corp.test', true],
  ['mycorp.test', 'corp.test,', false],
  ['corp.test.', ',', false],
  ['corp.test', '*', true],
  ['corp.test', 'corp.test:443', true],
  ['corp.test:8443', 'corp.test:443', false],
  ['192.0.2.7', '192.0.2.0/24', true],
  ['192.0.2.7', '2.7,192.0.2.8,192.0.2.0/99,2001:db8::/32', false],
  ['[2001:db8::7]', '2001:db8::/32', true],
  ['[2001:db8::7]', '[2001:db8::7]:443', true],
  ['localhost:3000', '', true],
  ['127.0.0.2', '', true],
  ['[::1]', '', true],
])('%s with NO_PROXY=%j is reached directly: %s', (host, NO_PROXY, direct) => {
  expect(proxyFor(new URL(`https://${host}`), { HTTPS_PROXY: 'a', NO_PROXY })).toBe(direct ? undefined : 'http://a');
});
