import { closeSync, openSync, readSync } from 'node:fs';
import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../limits.js';
import { parseXml } from './parse.js';
import type { XmlElement } from './tree.js';

const DECLARED_ENCODING = /^<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']/;
const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist',
  ENOTDIR: 'it does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'access to it is denied',
};

const scratch = Buffer.allocUnsafe(64 * 1024);

/** The root element of an XML file in any encoding. `content` stands in for the file's own. */
export function readXml(file: string, content?: Uint8Array | string): XmlElement {
  const text =
    typeof content === 'string' ? content.replace(/^\ufeff/, '') : decodeXml(content ?? readBytes(file), file);
  return parseXml(text, file);
}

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

function decodeXml(bytes: Uint8Array, file: string): string {
  if (bytes[0] === 0x3c && bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0 && bytes[1] === 0x3c) return new TextDecoder('utf-16be').decode(bytes);
  const text = decodeText(bytes);
  // Editors often save as UTF-8 and leave an old declaration, so it is believed only for bytes that are not UTF-8.
  if (bytes[0] !== 0x3c || !text.includes('\ufffd')) return text;
  const encoding = DECLARED_ENCODING.exec(text)?.[1];
  if (!encoding || /^utf/i.test(encoding)) return text;
  try {
    // Streaming avoids a shortcut in Node 20 that reads windows-1252 as ISO-8859-1.
    return new TextDecoder(encoding).decode(bytes, { stream: true });
  } catch {
    const message = `The file declares the encoding "${encoding}", which is not known. Save it as UTF-8.`;
    throw new InputError(LANGUAGE.unknownEncoding, message, { file, line: 1, column: 1 });
  }
}
