import { compact } from '../../platform/collections.js';
import { testWithin, type Verdict } from '../conditions/evaluate.js';
import type { Host, Scope } from '../expressions/scope.js';
import { locate } from '../faults.js';
import { LIMITS } from '../limits.js';
import { Stage } from '../sdk/stage.js';
import type { ItemElement, ItemGroup } from '../syntax/statements.js';
import { unknown, UnknownValue } from '../unknown.js';
import type { XmlAttribute } from '../xml/tree.js';
import { remove, update } from './changes.js';
import { includedItems, type IncludePattern } from './include.js';
import { type Metadata, NO_METADATA, type ProjectItem } from './item.js';
import { decorator, define } from './metadata.js';
import { ItemStore } from './store.js';

/** What the property pass met that bears on items. `verdict` is that of the Choose around the group. */
export type ItemStep = Stage | { readonly group: ItemGroup; readonly verdict: Verdict };

/** A group in its place in the evaluation. Its condition is tested once, when that first matters. */
interface PlacedGroup {
  readonly group: ItemGroup;
  readonly order: number;
  /** Of the Choose around it. */
  readonly outer: Verdict;
  verdict: Verdict | undefined;
}

/** An element in its place in the evaluation. */
export interface Operation {
  readonly element: ItemElement;
  readonly order: number;
  readonly parent: PlacedGroup;
}

/** The items of one type, as far as they have been worked out. */
interface Progress {
  readonly type: string;
  readonly operations: readonly Operation[];
  readonly defaults: Metadata;
  /** Where an SDK first changes the type in ways that only it knows. */
  readonly hiddenFrom: number;
  readonly list: ItemStore;
  readonly patterns: IncludePattern[];
  /** The lists at earlier points, by the number of operations before them. */
  earlier?: Map<number, ItemStore>;
  done: number;
}

/** An element's `order` is its step's index times this, plus its own place in the step's group. */
const STEP = 2 ** 24;

/** MSBuild's passes over item definitions and items, run for one type at a time when it is first read. */
export class ItemPass {
  private readonly types = new Map<string, Progress>();
  private depth = 0;

  constructor(
    private readonly steps: readonly ItemStep[],
    private readonly host: Host,
  ) {}

  /** By lower-case type, as they are just before `order`. Throws `UnknownValue`. */
  items(type: string, order = Infinity): readonly ProjectItem[] {
    const progress = this.progressOf(type);
    if (order > progress.hiddenFrom) throw unknown(`the .NET SDK changes @(${type})`);
    return this.listBefore(progress, order).items();
  }

  defaults(type: string): Metadata {
    return this.progressOf(type).defaults;
  }

  patterns(type: string): readonly IncludePattern[] {
    const progress = this.progressOf(type);
    this.listBefore(progress, Infinity);
    return progress.patterns;
  }

  /** Evaluates every item, as MSBuild does, to raise the same errors. Gives an unknown value that may hide more. */
  evaluateAll(): UnknownValue | undefined {
    let doubt: UnknownValue | undefined;
    for (const step of this.steps) {
      if (step instanceof Stage) continue;
      for (const { type } of step.group.items) doubt = this.listBefore(this.progressOf(type), Infinity).doubt ?? doubt;
      const items = step.group.kind === 'ItemGroup' ? (): ProjectItem[] => [] : undefined;
      if (!step.group.items.length) testWithin(step.verdict, step.group.condition, { host: this.host, items });
    }
    return doubt;
  }

  /** The operations of all types, in order. */
  operations(): Operation[] {
    const types = new Set(
      this.steps.flatMap((step) => [
        ...(step instanceof Stage ? step.itemTypes : step.group.items.map(({ type }) => type)),
      ]),
    );
    return [...types].flatMap((type) => this.progressOf(type).operations).sort((a, b) => a.order - b.order);
  }

  verdictOf({ element, order, parent }: Operation): Verdict {
    return this.narrowed(this.verdictOfGroup(parent), element.condition, order);
  }

  private verdictOfGroup(placed: PlacedGroup): Verdict {
    const { group, outer, order } = placed;
    return (placed.verdict ??= this.narrowed(outer, group.condition, group.kind === 'ItemGroup' ? order : undefined));
  }

  /** The condition sees the items before `order`; without one, it may read none. */
  private narrowed(outer: Verdict, condition: XmlAttribute | undefined, order: number | undefined): Verdict {
    if (!condition) return outer;
    return testWithin(outer, condition, order === undefined ? { host: this.host } : this.scopeAt(order));
  }

  private scopeAt(order: number): Omit<Scope, 'site'> {
    return { host: this.host, items: (type) => this.items(type, order) };
  }

  private progressOf(type: string): Progress {
    let progress = this.types.get(type);
    if (!progress) this.types.set(type, (progress = this.collect(type)));
    return progress;
  }

  private collect(type: string): Progress {
    const { host } = this;
    const operations: Operation[] = [];
    let defaults = NO_METADATA;
    let hiddenFrom = Infinity;
    const add = (group: ItemGroup, outer: Verdict, order: number): void => {
      const parent: PlacedGroup = { group, order, outer, verdict: undefined };
      group.items.forEach((element, index) => {
        if (element.type !== type) return;
        if (group.kind === 'ItemGroup') operations.push({ element, order: order + index + 1, parent });
        else defaults = define(element, this.verdictOfGroup(parent), defaults, { host, site: element.element });
      });
    };
    this.steps.forEach((step, index) => {
      if (!(step instanceof Stage)) return add(step.group, step.verdict, index * STEP);
      const { groups, hides } = step.itemsOf(type);
      if (hides) hiddenFrom = Math.min(hiddenFrom, index * STEP);
      if (groups.length) for (const group of groups) add(group, true, index * STEP);
    });
    return {
      type,
      operations: compact(operations),
      defaults,
      hiddenFrom,
      list: new ItemStore(),
      patterns: [],
      done: 0,
    };
  }

  private listBefore(progress: Progress, order: number): ItemStore {
    const { operations, done } = progress;
    if (done === 0 || (operations[done - 1]?.order ?? 0) < order) return this.advance(progress, order);
    const count = operations.findIndex((operation) => operation.order >= order);
    const earlier = (progress.earlier ??= new Map<number, ItemStore>());
    let list = earlier.get(count);
    if (!list)
      earlier.set(count, (list = this.advance({ ...progress, list: new ItemStore(), patterns: [], done: 0 }, order)));
    return list;
  }

  private advance(progress: Progress, order: number): ItemStore {
    if (this.depth >= LIMITS.nesting) throw unknown('its item lists are made from each other in a very long chain');
    this.depth++;
    try {
      for (let next; (next = progress.operations[progress.done]) && next.order < order; progress.done++) {
        this.apply(next, progress);
      }
    } finally {
      this.depth--;
    }
    return progress.list;
  }

  private apply(operation: Operation, { type, list, defaults, patterns, hiddenFrom }: Progress): void {
    const { element, order } = operation;
    const { action } = element;
    const verdict = this.verdictOf(operation);
    if (!verdict || !action) return;
    const items = (other: string): readonly ProjectItem[] =>
      other === type && order <= hiddenFrom ? list.items() : this.items(other, order);
    const scope: Scope = { host: this.host, site: element.element, items };
    try {
      if (action.name === 'Update') update(element, action, verdict, list, scope);
      else if (verdict !== true) list.doubt ??= verdict;
      else if (action.name === 'Remove') remove(element, action, list, scope);
      else {
        const added = includedItems(element, action, scope, defaults, patterns);
        const decorate = decorator(element, true, scope);
        list.add(added.map((plain) => decorate(plain)));
      }
    } catch (thrown) {
      if (!(thrown instanceof UnknownValue)) throw locate(thrown, action);
      list.doubt ??= thrown;
    }
  }
}
