import { append, compact } from '../../platform/collections.js';
import { limitPassed } from '../faults.js';
import { LIMITS } from '../limits.js';
import { known, type UnknownValue } from '../unknown.js';
import type { ProjectItem } from './item.js';
import type { Selector } from './selector.js';

/** The items of one type while they are built up. A change by identity costs no walk over the list. */
export class ItemStore {
  /** Why the members cannot be known. */
  doubt: UnknownValue | undefined;
  /** The identities that an Update has named. */
  updated: Set<string> | undefined;
  /** A removed item leaves a gap, so that places stay valid. */
  private slots: (ProjectItem | undefined)[] = [];
  private placesByKey: Map<string, number[]> | undefined;
  private indexed = 0;
  private snapshot: readonly ProjectItem[] | undefined;

  /** Throws `UnknownValue`. The result does not change afterwards. */
  items(): readonly ProjectItem[] {
    return known(this.doubt ?? (this.snapshot ??= compact(this.slots.filter((item) => item !== undefined))));
  }

  /** The list may keep the array. */
  add(items: ProjectItem[]): void {
    this.snapshot = undefined;
    if (this.slots.length) for (const item of items) this.slots.push(item);
    else this.slots = items;
    if (this.slots.length > LIMITS.itemsOfType) throw limitPassed('A type has too many items', LIMITS.itemsOfType);
  }

  clear(): void {
    this.slots = [];
    this.indexed = 0;
    this.placesByKey = this.snapshot = this.doubt = undefined;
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
    const places = (this.placesByKey ??= new Map<string, number[]>());
    for (; this.indexed < this.slots.length; this.indexed++) {
      const other = this.slots[this.indexed]?.keys.identity;
      if (other !== undefined) append(places, other, this.indexed);
    }
    return places.get(key) ?? [];
  }
}
