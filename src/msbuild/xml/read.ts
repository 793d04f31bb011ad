import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { decodeText, readBytes } from '../text-files.js';
import { parseXml } from './parse.js';
import type { XmlElement } from './tree.js';

const DECLARED_ENCODING = /^<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']/;

/** The root element of an XML file in any encoding. `content` stands in for the file's own. */
export function readXml(file: string, content?: Uint8Array | string): XmlElement {
  const text =
    typeof content === 'string' ? content.replace(/^\ufeff/, '') : decodeXml(content ?? readBytes(file), file);
  return parseXml(text, file);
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
