import type { Contents, Product } from '../../runners/builder.js';
import type { Copy, IncrementalTarget, Subject, TaskRecord, Warning } from '../record.js';

/** Part of every key, so an entry of another version is never even found. */
export const ENTRY_VERSION = 1;

/** The inputs that one run had. Those that define the list keep their values; the rest are read afresh. */
export type Shape = readonly (Subject & { readonly value?: string })[];

export interface StoredFile {
  readonly path: string;
  readonly hash?: string;
  readonly executable: boolean;
  /** Whether the checkout's folders were taken out of its text. */
  readonly abstract: boolean;
}

/** A record without what belongs to one disk. The files of the entry are its outputs, in order. */
export interface Manifest extends Pick<TaskRecord, 'folders' | 'surface'> {
  readonly outputs: readonly StoredFile[];
  readonly copies: readonly Copy[];
  readonly targets: readonly IncrementalTarget[];
  readonly warnings: readonly Warning[];
  readonly product: Omit<Product, 'contents'>;
  readonly contents: Contents;
}

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const list =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const table =
  (check: Check): Check =>
  (value) =>
    isObject(value) && Object.values(value).every(check);
const object =
  (fields: Record<string, Check>): Check =>
  (value) =>
    isObject(value) && Object.entries(fields).every(([name, check]) => check(value[name]));

const shape = list(object({ kind: text, name: text, detail: optional(text), value: optional(text) }));

const manifest = object({
  folders: list(text),
  surface: text,
  outputs: list(object({ path: text, hash: optional(text) })),
  copies: list(object({ from: text, to: text })),
  targets: list(object({ name: text, reads: list(text) })),
  warnings: list(
    object({
      severity: (value) => value === 'warning',
      code: text,
      message: text,
      file: optional(text),
      project: optional(text),
    }),
  ),
  product: object({ returned: list(text), defined: list(text), properties: table(text) }),
  contents: object({ answers: table(list(object({ include: text, metadata: table(text) }))) }),
});

/** Anyone who can write to a cache can have written these, so nothing is assumed of them. */
export function isManifest(value: unknown): value is Manifest {
  return manifest(value);
}

export function shapesIn(value: unknown): Shape[] {
  return Array.isArray(value) ? value.filter((each): each is Shape => shape(each)) : [];
}
