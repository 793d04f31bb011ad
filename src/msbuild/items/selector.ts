import { unescape } from '../escaping.js';
import { identityKey, itemMatcher, matchKey } from '../globs/match.js';
import { isPattern } from '../globs/pattern.js';
import { unknown } from '../unknown.js';

/** The two forms in which an identity is compared. */
export interface Keys {
  readonly identity: string;
  readonly path: string;
}

export function keysOf(text: string, folder: string): Keys {
  const path = matchKey(text, folder);
  return { identity: identityKey(text, folder, path), path };
}

/** The paths and patterns of an Exclude, a Remove or an Update. */
export class Selector {
  readonly identities = new Set<string>();
  private readonly patterns: ((key: string) => boolean)[] = [];

  /** The parts are escaped. */
  constructor(
    private readonly folder: string,
    parts: readonly string[] = [],
  ) {
    for (const part of parts) this.add(part);
  }

  get hasPatterns(): boolean {
    return this.patterns.length > 0;
  }

  /** Gives the key of a part that is literal. */
  add(part: string): string | undefined {
    const text = unescape(part);
    const matches = isPattern(part) && itemMatcher(text, this.folder);
    if (matches && text.endsWith('.')) throw unknown(`the pattern ${text} ends in a dot`);
    if (matches) return void this.patterns.push(matches);
    const key = identityKey(text, this.folder);
    this.identities.add(key);
    return key;
  }

  has({ identity, path }: Keys): boolean {
    return this.identities.has(identity) || this.patterns.some((matches) => matches(path));
  }
}
