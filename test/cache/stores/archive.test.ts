import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packEntry, unpackEntry } from '../../../src/cache/stores/archive.js';
import { unseal } from '../../../src/cache/stores/seal.js';

const seeded = { seed: 1, numRuns: 300 };
const bytes = fc.uint8Array({ maxLength: 40 }).map((array) => Buffer.from(array));
const entries = fc.record({
  manifest: fc.dictionary(fc.string(), fc.oneof(fc.string({ unit: 'binary' }), fc.integer())),
  files: fc.array(fc.record({ name: fc.string({ unit: 'binary' }), bytes })),
});

/** An archive whose checksum is right, whatever it holds. */
function forged(index: string, contents = Buffer.alloc(0), length = Buffer.byteLength(index)) {
  const archive = Buffer.concat([Buffer.from('TRVA\x01'), Buffer.alloc(8), Buffer.from(index), contents]);
  archive.writeUInt32BE(length, 9);
  archive.writeUInt32BE(crc32(archive.subarray(9)), 5);
  return archive;
}

test('what is packed is unpacked', () => {
  fc.assert(
    fc.property(entries, (entry) => void expect(unpackEntry(packEntry(entry))).toEqual(entry)),
    seeded,
  );
});

test('equal files are stored once, and files with one checksum are kept apart', () => {
  const copy = { name: 'a.dll', bytes: Buffer.alloc(10_000, 1) };
  expect(packEntry({ manifest: null, files: [copy, copy] }).length).toBeLessThan(10_100);
  const files = ['410671db01', '0000000000'].map((hex) => ({ name: hex, bytes: Buffer.from(hex, 'hex') }));
  expect(crc32(files[0].bytes)).toBe(crc32(files[1].bytes));
  expect(unpackEntry(packEntry({ manifest: null, files }))?.files).toEqual(files);
});

test('an archive that is cut short, or has any byte changed, is refused', () => {
  const damaged = fc.property(entries, fc.nat(), fc.integer({ min: 1, max: 255 }), (entry, place, flip) => {
    const archive = packEntry(entry);
    expect(unpackEntry(archive.subarray(0, place % archive.length))).toBeUndefined();
    archive[place % archive.length] ^= flip;
    expect(unpackEntry(archive)).toBeUndefined();
  });
  fc.assert(damaged, seeded);
});

test('a forged index gives nothing, or files that lie within the archive', () => {
  const number = fc.oneof(fc.integer({ min: -2, max: 30 }), fc.double());
  const rows = fc.array(fc.oneof(fc.tuple(fc.string(), number, number), fc.jsonValue()), { maxLength: 2 });
  const index = fc.oneof(
    fc.string(),
    fc.json(),
    rows.map((files) => JSON.stringify({ files })),
  );
  const check = fc.property(
    index,
    bytes,
    fc.option(fc.nat(), { nil: undefined, freq: 2 }),
    (text, contents, length) => {
      for (const file of unpackEntry(forged(text, contents, length))?.files ?? []) {
        expect(file.bytes.length === 0 || contents.includes(file.bytes)).toBe(true);
      }
    },
  );
  fc.assert(check, { ...seeded, numRuns: 3000 });
});

test('a small archive cannot stand for more than the limits', () => {
  const repeated = (count: number, size: number) =>
    forged(JSON.stringify({ files: Array(count).fill(['a', 0, size]) }), Buffer.alloc(size));
  expect(unpackEntry(repeated(2000, 2 ** 20))?.files).toHaveLength(2000);
  expect(unpackEntry(repeated(3000, 2 ** 20))).toBeUndefined();
  expect(unpackEntry(repeated(200_001, 0))).toBeUndefined();
});

test('a stored, signed entry of version 1 still opens', () => {
  const sample = Buffer.from(readFileSync(new URL('entry-v1.base64', import.meta.url), 'utf8'), 'base64');
  expect(unpackEntry(unseal('ab'.repeat(32), sample, 'sample secret') as Buffer)).toEqual({
    manifest: { project: 'App.csproj' },
    files: ['obj/App.dll', 'bin/App.dll'].map((name) => ({ name, bytes: Buffer.from('MZ') })),
  });
});
