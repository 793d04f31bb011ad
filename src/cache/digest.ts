import { hash } from 'node:crypto';

/** SHA-256, as 64 hex digits. */
export function digest(content: string | Uint8Array): string {
  return hash('sha256', content);
}

export function digestOf(value: unknown): string {
  return digest(JSON.stringify(value));
}
