import { expect, test } from 'vitest';
import { readXml } from '../../../src/msbuild/xml/read.js';
import { refusal } from '../../support/faults.js';

const TEXT = '<Project Name="café €" />';
const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>\r\n${TEXT}`;
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)!).buffer);

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${declared('utf-8')}`)],
  ['UTF-16', Buffer.from(`\ufeff${declared('utf-16')}`, 'utf16le')],
  ['UTF-16, big-endian', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['UTF-32', utf32(`\ufeff${TEXT}`)],
  ['UTF-32, big-endian', utf32(`\ufeff${TEXT}`).swap32()],
  ['a declared code page', Buffer.from(declared('windows-1252').replace('€', '\x80'), 'latin1')],
  ['UTF-8 under an old declaration', Buffer.from(declared('utf-16'))],
  ['a DOCTYPE without entities', Buffer.from(`<!DOCTYPE Project [<!ELEMENT Project ANY>]>${TEXT}`)],
])('reads %s', (_, bytes) => {
  expect(readXml('a.proj', bytes).attribute('Name')).toBe('café €');
});

test.each([
  ['an empty file', ' \n', 'TRV1002', 1, 1],
  ['a file cut short in a value', '<Project>\r\n  <A>x', 'TRV1004', 2, 7],
  ['a file cut short in an attribute', '<Project>\n<A B="x>y', 'TRV1004', 2, 10],
  ['merge markers', '<Project>\n<<<<<<< HEAD\n<A />\n=======\n>>>>>>> other\n</Project>', 'TRV1005', 2, 1],
  ['a wrong end tag', '<Project>\r\n  <A></a>\r\n</Project>', 'TRV1003', 2, 6],
  ['a bare ampersand', '<Project A="x & y" />', 'TRV1003', 1, 15],
  ['an attribute given twice', '<Project A="" A="" />', 'TRV1003', 1, 15],
  ['a second root', '<Project />\n<Project />', 'TRV1003', 2, 1],
  ['a file of zeros', '\0\0\0\0', 'TRV1003', 1, 1],
  ['entities', '<!DOCTYPE p [<!ENTITY a "b">]><Project>&a;</Project>', 'TRV1006', 1, 1],
  ['an encoding that does not exist', declared('klingon'), 'TRV1007', 1, 1],
])('refuses %s', (_, text, code, line, column) => {
  expect(refusal(() => readXml('a.proj', Buffer.from(text, 'latin1')))).toMatchObject({
    code,
    file: 'a.proj',
    line,
    column,
  });
});

test('names a file that is missing', () => {
  expect(refusal(() => readXml('no-such.proj'))).toMatchObject({ code: 'TRV1001', file: 'no-such.proj' });
});
