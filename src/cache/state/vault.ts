import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from '../../platform/environment.js';
import { writeAtomic } from '../../platform/files.js';
import { privateFolder } from '../../platform/folders.js';

/** Then a nonce, the JSON under AES-256-GCM, and its tag. The number is the version of all that is stored so. */
const HEADER = Buffer.from('traverse-state 1\n');
const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/**
 * Seals stored state with a key that only this user has. State that is damaged, or that came with a checkout, then
 * simply fails to open, and a secret that a project put into a property cannot be read out of it.
 */
export class Vault {
  constructor(private readonly key: Buffer) {}

  static of(env: Environment): Vault {
    const file = join(privateFolder(env), 'state.key');
    try {
      const key = readFileSync(file);
      if (key.length === KEY_BYTES) return new Vault(key);
    } catch {
      // There is none yet.
    }
    const key = randomBytes(KEY_BYTES);
    try {
      writeAtomic(file, key, 0o600);
    } catch {
      // The key then serves this command alone, and the next finds nothing current.
    }
    return new Vault(key);
  }

  /** It opens only under the same label, so one file cannot be passed off as another. */
  seal(label: string, value: unknown): Buffer {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.key, nonce).setAAD(Buffer.from(label));
    return Buffer.concat([HEADER, nonce, cipher.update(JSON.stringify(value)), cipher.final(), cipher.getAuthTag()]);
  }

  open(label: string, sealed: Buffer): unknown {
    const start = HEADER.length + NONCE_BYTES;
    if (sealed.length < start + TAG_BYTES || HEADER.compare(sealed, 0, HEADER.length)) return undefined;
    const decipher = createDecipheriv('aes-256-gcm', this.key, sealed.subarray(HEADER.length, start));
    decipher.setAAD(Buffer.from(label)).setAuthTag(sealed.subarray(-TAG_BYTES));
    const json = decipher.update(sealed.subarray(start, -TAG_BYTES));
    try {
      decipher.final();
    } catch {
      return undefined;
    }
    return JSON.parse(json.toString());
  }
}
