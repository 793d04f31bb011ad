import { known, limitPassed } from '../faults.js';
import { LIMITS } from '../limits.js';
import type { UnknownValue } from '../model.js';
import type { ProjectItem } from './item.js';
import type { Selector } from './selector.js';

/** The items of one type while they are built up. A change by identity costs no walk over the list. */
export class ItemList {
  /** Why the members cannot be known. */
  doubt: UnknownValue | undefined;
  /** The identities that an Update has named. */
  readonly updated = new Set<string>();
  /** A removed item leaves a gap, so that places stay valid. */
  private slots: (ProjectItem | undefined)[] = [];
  private placesByKey = new Map<string, number[]>();
  private indexed = 0;
  private snapshot: readonly ProjectItem[] | undefined;

  /** Throws `UnknownValue`. The result does not change afterwards. */
  items(): readonly ProjectItem[] {
    return known(this.doubt ?? (this.snapshot ??= this.slots.filter((item) => item !== undefined)));
  }

  add(item: ProjectItem): void {
    this.snapshot = undefined;
    if (this.slots.push(item) > LIMITS.itemsOfType) throw limitPassed('A type has too many items', LIMITS.itemsOfType);
  }

  clear(): void {
    this.slots = [];
    this.placesByKey = new Map();
    this.indexed = 0;
    this.snapshot = this.doubt = undefined;
  }

  /** Replaces or, with no result, removes each item; where a selector has only names, just the items with those. */
  change(selector: Selector | undefined, change: (item: ProjectItem) => ProjectItem | undefined): void {
    const keys = selector?.hasPatterns === false && selector.identities;
    const places = keys ? [...keys].flatMap((key) => this.placesOf(key)) : this.slots.keys();
    for (const place of places) {
      const item = this.slots[place];
      if (item) this.slots[place] = change(item);
    }
    this.snapshot = undefined;
  }

  private placesOf(key: string): readonly number[] {
    for (; this.indexed < this.slots.length; this.indexed++) {
      const other = this.slots[this.indexed]?.keys.identity;
      if (other === undefined || this.placesByKey.get(other)?.push(this.indexed)) continue;
      this.placesByKey.set(other, [this.indexed]);
    }
    return this.placesByKey.get(key) ?? [];
  }
}
