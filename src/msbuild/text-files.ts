import { closeSync, openSync, readSync } from 'node:fs';
import { LANGUAGE } from '../diagnostics/codes/language.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { LIMITS } from './limits.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist',
  ENOTDIR: 'it does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'access to it is denied',
};

const scratch = Buffer.allocUnsafe(64 * 1024);

/** The text of a file: UTF-8, or what its byte-order mark says. */
export function readText(file: string): string {
  return decodeText(readBytes(file));
}

/** Reads in pieces, since a device or a pipe has no size to check first. The bytes are valid until the next call. */
export function readBytes(file: string): Buffer {
  const pieces: Buffer[] = [];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    while (pieces.length * scratch.length < LIMITS.fileBytes) {
      const piece = scratch.subarray(0, readSync(descriptor, scratch, 0, scratch.length, null));
      if (piece.length < scratch.length) return pieces.length ? Buffer.concat([...pieces, piece]) : piece;
      pieces.push(Buffer.from(piece));
    }
  } catch (thrown) {
    const { code = '' } = thrown as NodeJS.ErrnoException;
    const message = `The file cannot be read: ${REASONS[code] ?? code}. Check the path and its permissions.`;
    throw new InputError(LANGUAGE.unreadableFile, message, { file });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new InputError(LANGUAGE.limitPassed, `The file has ${LIMITS.fileBytes} bytes or more. Split it.`, { file });
}

export function decodeText(content: Uint8Array): string {
  const bytes = Buffer.isBuffer(content) ? content : Buffer.from(content);
  const first = bytes[0];
  const second = bytes[1];
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return bytes.toString('utf8', 3);
  if (first === 0xff && second === 0xfe) {
    return bytes[2] === 0 && bytes[3] === 0 ? decodeUtf32(bytes, true) : bytes.toString('utf16le', 2);
  }
  if (first === 0 && second === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) return decodeUtf32(bytes, false);
  if (first === 0xfe && second === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return bytes.toString();
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const code = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }
  return text;
}
