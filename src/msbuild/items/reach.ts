import { InputError } from '../../diagnostics/diagnostic.js';
import { findItemLists } from '../expressions/item-lists.js';
import type { Host } from '../expressions/scope.js';
import { globMatcher } from '../globs/match.js';
import { UnknownValue } from '../unknown.js';
import type { XmlAttribute } from '../xml/tree.js';
import { partsOf } from './include.js';
import type { ItemPass, Operation } from './pass.js';
import { type Keys, keysOf, Selector } from './selector.js';

/** One Include or Remove, ready to be tried on a path. */
interface Step {
  readonly type: string;
  readonly adds: boolean;
  readonly matches: (key: Keys, holders: ReadonlySet<string>) => boolean;
}

/**
 * Which item types would hold a file if it existed. It replays the Include and Remove elements on that one path, so it
 * lists no folder, and it errs on the side of yes wherever a value is unknown.
 */
export class Reach {
  private readonly steps: readonly Step[];

  constructor(
    private readonly pass: ItemPass,
    private readonly host: Host,
  ) {
    this.steps = pass.operations().flatMap((operation) => this.stepOf(operation) ?? []);
  }

  /** Lower-case types. */
  holders(path: string): ReadonlySet<string> {
    const key = keysOf(path, this.host.projectFolder);
    const holders = new Set<string>();
    for (const { type, adds, matches } of this.steps) {
      if (holders.has(type) === adds || !matches(key, holders)) continue;
      if (adds) holders.add(type);
      else holders.delete(type);
    }
    return holders;
  }

  private stepOf(operation: Operation): Step | undefined {
    const { type, action, element } = operation.element;
    if (!action || action.name === 'Update') return undefined;
    const verdict = this.pass.verdictOf(operation);
    if (!verdict) return undefined;
    const named = this.matcher(action);
    if (action.name === 'Remove') {
      const isCertain = verdict === true && !element.attributeNode('MatchOnMetadata');
      return isCertain && named ? { type, adds: false, matches: named } : undefined;
    }
    const exclude = element.attributeNode('Exclude');
    const excluded = exclude && this.matcher(exclude);
    // A copy of another list may be filtered or renamed; its files count as held by that list in any case.
    const copied = findItemLists(action.value).map((list) => list.type);
    return {
      type,
      adds: true,
      matches: (key, holders) =>
        ((named?.(key) ?? true) || copied.some((source) => holders.has(source))) && !excluded?.(key),
    };
  }

  /** For the paths and patterns of an attribute, without its item lists. Nothing where they are unknown. */
  private matcher(attribute: XmlAttribute): ((key: Keys) => boolean) | undefined {
    try {
      const parts = partsOf(attribute, { host: this.host }).filter((part) => !part.includes('@('));
      const selector = new Selector(this.host.projectFolder, parts);
      // A search for ** also finds the names without a dot, which a match against a list does not.
      const searches = parts
        .filter((part) => part.startsWith('**'))
        .map((part) => globMatcher(part, this.host.projectFolder));
      return (key) => selector.has(key) || searches.some((matches) => matches(key.path));
    } catch (thrown) {
      if (thrown instanceof UnknownValue || thrown instanceof InputError) return undefined;
      throw thrown;
    }
  }
}
