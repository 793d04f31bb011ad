import { createHash } from 'node:crypto';

const CLAIM = 'Written by traverse sln, format 1, checksum ';
const CHECKSUM = new RegExp(`(?<=${CLAIM})[0-9a-f]{12}`);

/** A solution's text holds this in a comment, and {@link sign} completes it. */
export const SIGNATURE = `${CLAIM}${'0'.repeat(12)}`;

/** Line ends and a byte-order mark are left out, since git and editors change them. */
function checksumOf(text: string): string {
  const content = text.replace(CHECKSUM, '').replace(/[\r\ufeff]/g, '');
  return createHash('sha256').update(content).digest('hex').slice(0, 12);
}

export function sign(text: string): string {
  return text.replace(CHECKSUM, checksumOf(text));
}

export function authorshipOf(text: string): 'traverse' | 'edited' | 'foreign' {
  const claimed = CHECKSUM.exec(text)?.[0];
  if (!claimed) return 'foreign';
  return claimed === checksumOf(text) ? 'traverse' : 'edited';
}
