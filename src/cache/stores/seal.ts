import { createHash, createHmac, timingSafeEqual } from 'node:crypto';

/**
 * What a store keeps under a key: `TRVS`, a version byte, the SHA-256 of the key and the payload, an HMAC-SHA-256 of
 * that digest (zeros where there is no secret), and the payload. The key is covered so that one entry cannot be passed
 * off as another. The signature travels inside, since many servers drop the `x-artifact-tag` header.
 */
const MAGIC = Buffer.from('TRVS\x01', 'latin1');
const SIGNATURE_AT = MAGIC.length + 32;
const PAYLOAD_AT = SIGNATURE_AT + 32;

export function seal(key: string, payload: Buffer, secret?: string): Buffer {
  const digest = digestOf(key, payload);
  return Buffer.concat([MAGIC, digest, secret ? sign(digest, secret) : Buffer.alloc(32), payload]);
}

/** The payload, or why it is refused. */
export function unseal(key: string, sealed: Buffer, secret?: string): Buffer | 'damaged' | 'unsigned' {
  if (sealed.length < PAYLOAD_AT || !sealed.subarray(0, MAGIC.length).equals(MAGIC)) return 'damaged';
  const payload = sealed.subarray(PAYLOAD_AT);
  const digest = digestOf(key, payload);
  if (!digest.equals(sealed.subarray(MAGIC.length, SIGNATURE_AT))) return 'damaged';
  return !secret || timingSafeEqual(signatureOf(sealed), sign(digest, secret)) ? payload : 'unsigned';
}

export function signatureOf(sealed: Buffer): Buffer {
  return sealed.subarray(SIGNATURE_AT, PAYLOAD_AT);
}

function digestOf(key: string, payload: Buffer): Buffer {
  return createHash('sha256').update(key).update(payload).digest();
}

function sign(digest: Buffer, secret: string): Buffer {
  return createHmac('sha256', secret).update(digest).digest();
}
