import { expect, test } from 'vitest';
import { Vault } from '../../../src/cache/state/vault.js';

const vault = new Vault(Buffer.alloc(32, 1));
const VALUE = { inputs: [{ kind: 'file', name: 'é.cs', value: '1' }] };

/** Format 1, as it was first written. If this stops opening, the version in the header must go up. */
const SAMPLE = Buffer.from(
  'dHJhdmVyc2Utc3RhdGUgMQoCAgICAgICAgICAgJ89KAnOiK1jvH257N+zKvcxpfrzY3Y4RT/q8KVGZYRXU1d3Z5DDNDNawwkiPNSOVmQV+/12gegEmkET+Q7Plo+7kwxfNVzBw==',
  'base64',
);

test('a stored sample of format 1 opens', () => {
  expect(vault.open('sample', SAMPLE)).toEqual(VALUE);
});

test('what is sealed opens again, and shows only its version', () => {
  const sealed = vault.seal('label', VALUE);
  expect(vault.open('label', sealed)).toEqual(VALUE);
  expect(sealed.toString()).toMatch(/^traverse-state 1\n(?!.*inputs)/s);
});

test('another label or key opens nothing', () => {
  expect(vault.open('other', SAMPLE)).toBeUndefined();
  expect(new Vault(Buffer.alloc(32, 2)).open('sample', SAMPLE)).toBeUndefined();
});

test('a file that is cut short, or has any byte changed, is absent', () => {
  for (const at of SAMPLE.keys()) {
    const changed = Buffer.from(SAMPLE.map((byte, index) => (index === at ? byte ^ 3 : byte)));
    expect([vault.open('sample', changed), vault.open('sample', SAMPLE.subarray(0, at))]).toEqual([
      undefined,
      undefined,
    ]);
  }
});
