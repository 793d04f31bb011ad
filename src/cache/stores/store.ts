import type { Diagnostic } from '../../diagnostics/diagnostic.js';

export type Warn = (diagnostic: Diagnostic) => void;

/** Bytes by key, a key being 64 hex digits. No call rejects: a fault costs one warning and a miss. */
export interface Store {
  /** Whole and verified, or nothing. */
  get(key: string): Promise<Buffer | undefined>;
  /** What each store holds under a key that other machines rewrite too, nearest first. `get` stops at the first. */
  getAll(key: string): Promise<Buffer[]>;
  /** Replaces what the key held. It may finish in the background. */
  put(key: string, bytes: Buffer): void;
  /** Waits, for a bounded time, for pending writes, and evicts. The signal cuts the wait short. */
  close(signal?: AbortSignal): Promise<void>;
}

export interface EntryFile {
  /** An opaque label. Nothing is ever written to a path taken from it. */
  readonly name: string;
  readonly bytes: Buffer;
}

/** What one key holds: a JSON description, and the files that it refers to by name. */
export interface Entry {
  readonly manifest: unknown;
  readonly files: readonly EntryFile[];
}
