import { limitPassed } from '../faults.js';
import type { Files } from '../files.js';
import { keyOf } from '../letter-case.js';
import { LIMITS } from '../limits.js';
import type { Properties } from '../model.js';
import { Chain, type PlacedRule } from '../sdk/chain.js';
import type { Stage, View } from '../sdk/stage.js';
import { attempt, known, type UnknownValue } from '../unknown.js';
import type { Site } from '../xml/tree.js';
import { projectProperty } from './built-in.js';

type Value = string | UnknownValue;

interface Assignment {
  readonly value: Value;
  readonly site: Site | undefined;
  /** How many stages came before it. */
  readonly depth: number;
  /** The last assignment before the latest of those stages. */
  readonly earlier: Assignment | undefined;
}

/**
 * The properties of one evaluation, escaped, by lower-case name. The repository's assignments are made at once.
 * A stage of the SDK is only noted: its rule for a property runs when that property is read, against the values
 * of that time. So a project pays for the few SDK defaults that somebody asks about, not for all.
 */
export class PropertyStore {
  private assignments = new Map<string, Assignment>();
  private chain = Chain.EMPTY;
  /** For each global property, the depth up to which files cannot change it. */
  private locks: Map<string, number> | undefined;
  private results: Map<PlacedRule, Value | null> | undefined;
  private size = 0;

  constructor(
    private readonly project: string,
    readonly files: Files,
    private readonly initial: ReadonlyMap<string, Value>,
    globals: Properties,
  ) {
    for (const name in globals) {
      this.set(keyOf(name), globals[name] ?? '');
      (this.locks ??= new Map()).set(keyOf(name), Infinity);
    }
  }

  /** The value after the first `depth` stages and the assignments that follow them. Throws `UnknownValue`. */
  get(key: string, depth: number = this.chain.stages.length): string {
    let assignment = this.assignments.get(key);
    while (assignment && assignment.depth > depth) assignment = assignment.earlier;
    const rules = this.chain.rulesFor(key);
    for (let index = 0, placed; (placed = rules[index]) && placed.depth >= (assignment?.depth ?? 0); index++) {
      const value = placed.depth < depth ? this.resultOf(placed, key) : null;
      if (value !== null) return known(value);
    }
    return known(assignment?.value ?? this.initial.get(key) ?? projectProperty(key, this.project) ?? '');
  }

  /** The value when the stage at `depth` ends, before the assignments that follow it. */
  getAfter(key: string, depth: number): string {
    const placed = this.chain.rulesFor(key).find((other) => other.depth === depth);
    return known((placed && this.resultOf(placed, key)) ?? this.get(key, depth));
  }

  set(key: string, value: Value, site?: Site): void {
    this.size += typeof value === 'string' ? value.length : 0;
    if (this.size > LIMITS.propertiesLength) {
      throw limitPassed('The properties hold too many characters in all', LIMITS.propertiesLength);
    }
    const last = this.assignments.get(key);
    const depth = this.chain.stages.length;
    this.assignments.set(key, { value, site, depth, earlier: last?.depth === depth ? last.earlier : last });
  }

  /** Whether the property is global, so that files cannot change it. */
  isLocked(key: string, depth: number = this.chain.stages.length): boolean {
    return depth < (this.locks?.get(key) ?? 0);
  }

  /** Whether the repository, the command line or the environment gave the property a value. */
  isGiven(key: string): boolean {
    return Boolean(this.assignments.get(key)?.value ?? this.initial.get(key));
  }

  /** Whether any of them gave it one, even an empty one. */
  isMentioned(key: string): boolean {
    return this.assignments.has(key) || this.initial.has(key);
  }

  siteOf(key: string): Site | undefined {
    return this.assignments.get(key)?.site;
  }

  treatAsLocal(key: string): void {
    if (this.isLocked(key)) this.locks?.set(key, this.chain.stages.length);
  }

  push(stage: Stage): void {
    this.chain = this.chain.with(stage);
  }

  /** A copy for a target to change. */
  fork(): PropertyStore {
    const copy = new PropertyStore(this.project, this.files, this.initial, {});
    copy.assignments = new Map(this.assignments);
    copy.chain = this.chain;
    copy.locks = this.locks;
    return copy;
  }

  /** Null where the stage leaves the property as it was. */
  private resultOf(placed: PlacedRule, key: string): Value | null {
    if (this.isLocked(key, placed.depth)) return null;
    let result = (this.results ??= new Map<PlacedRule, Value | null>()).get(placed);
    if (result === undefined) {
      result = attempt(() => placed.rule(new StageView(this, placed.depth), key)) ?? null;
      this.results.set(placed, result);
    }
    return result;
  }
}

class StageView implements View {
  constructor(
    private readonly store: PropertyStore,
    private readonly depth: number,
  ) {}

  get files(): Files {
    return this.store.files;
  }

  before(name: string): string {
    return this.store.get(keyOf(name), this.depth);
  }

  now(name: string): string {
    return this.store.getAfter(keyOf(name), this.depth);
  }

  isGlobal(name: string): boolean {
    return this.store.isLocked(keyOf(name), this.depth);
  }
}
