import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Contents, Product } from '../runners/builder.js';

/** docs/caching.md says what each kind stands for; `Inputs` reads them, and `explain` words them. */
export type InputKind =
  | 'setting'
  | 'project'
  | 'file'
  | 'exists'
  | 'above'
  | 'listing'
  | 'glob'
  | 'environment'
  | 'git'
  | 'clock'
  | 'need'
  | 'after';

/** Something that a task's result depends on. */
export interface Subject {
  readonly kind: InputKind;
  /** For most kinds, a path. */
  readonly name: string;
  readonly detail?: string;
}

export interface Input extends Subject {
  value: string;
  /** While the file or folder has this stamp, it has this value. */
  stamp?: string;
}

/** The value of an input that changed while the task ran. It equals no real value. */
export const MOVED = '(moved)';

export function moved(input: Input): Input {
  return { ...input, value: MOVED, stamp: undefined };
}

/** A file that the task made. MSBuild's own notes have no hash: they are cached, but may differ without harm. */
export interface Output {
  readonly path: string;
  readonly hash?: string;
  stamp?: string;
}

/** A file that the task only copied. While both stamps hold, the two are equal. */
export interface Copy {
  readonly from: string;
  readonly to: string;
  stamps?: string;
}

/** A target that MSBuild skips when its outputs are newer than its inputs. */
export interface IncrementalTarget {
  readonly name: string;
  readonly sdk: boolean;
  /** The input files that it declares or reads. */
  readonly reads: readonly string[];
}

export interface Warning extends Diagnostic {
  /** The target that raised it. */
  readonly target?: string;
}

export interface StoredProduct extends Omit<Product, 'contents'> {
  /** The contents as deflated JSON, in base64. */
  readonly packed: string;
}

/** All that is known of a task's last good run. */
export interface TaskRecord {
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  readonly copies: readonly Copy[];
  readonly targets: readonly IncrementalTarget[];
  /** Where its outputs go. */
  readonly folders: readonly string[];
  readonly warnings: readonly Warning[];
  readonly product: StoredProduct;
  /** A digest of all that a dependant can learn of it, short of reading its files. */
  readonly surface: string;
  /** Why the list of inputs cannot be trusted to be whole. Such a task runs every time. */
  readonly opaque?: string;
  /** Set where it makes more than `outputs` lists, so that a cache entry would lack files. */
  readonly uncacheable?: true;
  /** Why it last ran. */
  readonly reason: string;
}

export function storedProduct(
  { returned, defined, properties }: Omit<Product, 'contents'>,
  contents: Contents,
): StoredProduct {
  return {
    returned,
    defined,
    properties,
    packed: zlib().deflateRawSync(JSON.stringify(contents), { level: 1 }).toString('base64'),
  };
}

export function productOf({ packed, ...facts }: StoredProduct): Product {
  const unpack = (): Contents =>
    JSON.parse(zlib().inflateRawSync(Buffer.from(packed, 'base64')).toString()) as Contents;
  let contents: Contents | undefined;
  // Every dependant reads a build's answers. A restore's are read once, and those of all projects would fill the heap.
  return { ...facts, contents: facts.properties.restorable ? unpack : () => (contents ??= unpack()) };
}

export function filesOf({ outputs, copies }: Pick<TaskRecord, 'outputs' | 'copies'>): string[] {
  return [...outputs.map(({ path }) => path), ...copies.map(({ to }) => to)];
}

/** Loaded late, since a build with nothing to do unpacks nothing. */
function zlib(): typeof import('node:zlib') {
  return process.getBuiltinModule('node:zlib');
}
