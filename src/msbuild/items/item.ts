import type { Position } from '../../diagnostics/diagnostic.js';
import { unescape } from '../escaping.js';
import { expandMetadata } from '../expressions/expand.js';
import type { Host, Scope } from '../expressions/scope.js';
import type { Glob } from '../globs/pattern.js';
import { keyOf } from '../letter-case.js';
import type { Item } from '../model.js';
import { fixSlashes } from '../paths.js';
import { MODEL_FILE } from '../sdk/stage.js';
import { known, unknown, type UnknownValue } from '../unknown.js';
import type { Site } from '../xml/tree.js';
import { type Keys, keysOf } from './selector.js';
import { isDerivedFromPath, isWellKnown, metadataOfDefiningFile, metadataOfPath } from './well-known.js';

export interface Metadatum {
  readonly name: string;
  /** Escaped. */
  readonly value: string | UnknownValue;
}

/** By lower-case name. */
export type Metadata = ReadonlyMap<string, Metadatum>;

export const NO_METADATA: Metadata = new Map();

/** What the items of one element share. */
export interface Origin {
  /** Lower case. */
  readonly type: string;
  readonly site: Site;
  readonly host: Host;
  /** From item definitions. */
  readonly defaults: Metadata;
  /** The pattern that found the items, if they come straight from one. */
  readonly glob?: Glob;
}

export class ProjectItem implements Item {
  readonly escaped: string;
  private cachedKeys: Keys | undefined;

  constructor(
    escaped: string,
    readonly origin: Origin,
    readonly own: Metadata = NO_METADATA,
    /** Escaped. */
    private readonly recursiveFolder = '',
    /** Where a user would look for the item, if the SDK only copied it. */
    private readonly cause: Site = origin.site,
  ) {
    this.escaped = fixSlashes(escaped);
  }

  get include(): string {
    return unescape(this.escaped);
  }

  get position(): Position {
    return this.cause.source.file === MODEL_FILE ? { file: this.origin.host.path } : this.cause.position;
  }

  get keys(): Keys {
    return (this.cachedKeys ??= keysOf(this.include, this.origin.host.projectFolder));
  }

  metadata(name: string): string {
    return unescape(this.escapedMetadata(keyOf(name)));
  }

  metadataNames(): readonly string[] {
    return Array.from(new Map([...this.origin.defaults, ...this.own]).values(), ({ name }) => name);
  }

  escapedMetadata(key: string): string {
    const own = this.own.get(key);
    if (own) return known(own.value);
    const inherited = this.origin.defaults.get(key);
    if (!inherited) return isWellKnown(key) ? this.wellKnown(key) : '';
    const value = known(inherited.value);
    return value.includes('%(') ? this.filledIn(value) : value;
  }

  with(metadata: Metadata): ProjectItem {
    if (!metadata.size) return this;
    const own = this.own.size ? new Map([...this.own, ...metadata]) : metadata;
    return new ProjectItem(this.escaped, this.origin, own, this.recursiveFolder, this.cause);
  }

  /** An item of another element that keeps this one's metadata. Its defaults come before those of the new type. */
  copy(escaped: string, origin: Origin): ProjectItem {
    const inherited = this.origin.defaults;
    const isSame = !inherited.size || inherited === origin.defaults;
    const merged = isSame ? origin : { ...origin, defaults: new Map([...origin.defaults, ...inherited]) };
    const cause = origin.site.source.file === MODEL_FILE ? this.cause : origin.site;
    return new ProjectItem(escaped, merged, this.own, escaped === this.escaped ? this.recursiveFolder : '', cause);
  }

  /** An item definition leaves references to well-known metadata for each item to fill in. */
  private filledIn(value: string): string {
    const metadata: Scope['metadata'] = (_, name) => (isWellKnown(name) ? this.wellKnown(name) : undefined);
    return this.origin.host.files.adjust(expandMetadata(value, { metadata }));
  }

  private wellKnown(key: string): string {
    if (isDerivedFromPath(key)) return metadataOfPath(key, this.escaped, this.origin.host.projectFolder);
    if (key === 'recursivedir') return this.recursiveFolder;
    const { file } = this.origin.site.source;
    if (file === MODEL_FILE) throw unknown(`the .NET SDK defines the item ${this.include}`);
    return metadataOfDefiningFile(key, file);
  }
}
