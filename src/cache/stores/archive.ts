import { crc32 } from 'node:zlib';
import type { Entry, EntryFile } from './store.js';

/**
 * `TRVA`, a version byte, the CRC-32 of all that follows, the length of the index, the index as JSON, and then the
 * contents of the files. Numbers are 32 bits, big-endian. Equal files, as in `obj` and `bin`, are stored once.
 */
const SIGNATURE = Buffer.from('TRVA\x01', 'latin1');
const CHECKSUM_AT = SIGNATURE.length;
const LENGTH_AT = CHECKSUM_AT + 4;
const INDEX_AT = LENGTH_AT + 4;

/** Files may share their bytes, so a small archive could otherwise fill a disk. */
const MOST_BYTES = 2 ** 31;
const MOST_FILES = 200_000;

type IndexRow = readonly [name: string, offset: number, length: number];

export function packEntry({ manifest, files }: Entry): Buffer {
  const contents: Buffer[] = [];
  const stored = new Map<string, { bytes: Buffer; offset: number }>();
  let end = 0;
  const rows = files.map(({ name, bytes }): IndexRow => {
    const likeness = `${bytes.length} ${crc32(bytes)}`;
    let copy = stored.get(likeness);
    if (!copy?.bytes.equals(bytes)) {
      stored.set(likeness, (copy = { bytes, offset: end }));
      contents.push(bytes);
      end += bytes.length;
    }
    return [name, copy.offset, bytes.length];
  });
  const index = Buffer.from(JSON.stringify({ manifest, files: rows }));
  const archive = Buffer.concat([SIGNATURE, Buffer.alloc(INDEX_AT - CHECKSUM_AT), index, ...contents]);
  archive.writeUInt32BE(index.length, LENGTH_AT);
  archive.writeUInt32BE(crc32(archive.subarray(LENGTH_AT)), CHECKSUM_AT);
  return archive;
}

/** Nothing for an archive that is damaged, of another version, or beyond the limits. The files are views of `archive`. */
export function unpackEntry(archive: Buffer): Entry | undefined {
  if (archive.length < INDEX_AT || !archive.subarray(0, CHECKSUM_AT).equals(SIGNATURE)) return undefined;
  if (archive.readUInt32BE(CHECKSUM_AT) !== crc32(archive.subarray(LENGTH_AT))) return undefined;
  const contentsAt = INDEX_AT + archive.readUInt32BE(LENGTH_AT);
  const index = contentsAt <= archive.length ? parseIndex(archive.subarray(INDEX_AT, contentsAt)) : undefined;
  if (!Array.isArray(index?.files) || index.files.length > MOST_FILES) return undefined;
  const contents = archive.subarray(contentsAt);
  const files: EntryFile[] = [];
  let total = 0;
  for (const row of index.files) {
    if (!isRow(row)) return undefined;
    const [name, offset, length] = row;
    total += length;
    if (offset + length > contents.length || total > MOST_BYTES) return undefined;
    files.push({ name, bytes: contents.subarray(offset, offset + length) });
  }
  return { manifest: index.manifest, files };
}

function parseIndex(bytes: Buffer): { manifest?: unknown; files?: unknown } | undefined {
  try {
    return JSON.parse(bytes.toString()) as object;
  } catch {
    return undefined;
  }
}

function isRow(row: unknown): row is IndexRow {
  const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
  return Array.isArray(row) && typeof row[0] === 'string' && isCount(row[1]) && isCount(row[2]);
}
