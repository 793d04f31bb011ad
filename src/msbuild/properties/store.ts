import { attempt, known, limitPassed } from '../faults.js';
import type { Files } from '../files.js';
import { LIMITS } from '../limits.js';
import type { Properties, UnknownValue } from '../model.js';
import { keyOf, type Rule, type Stage, type View } from '../sdk/stage.js';
import type { Site } from '../xml/tree.js';
import { projectProperty } from './built-in.js';

type Value = string | UnknownValue;

interface Assignment {
  readonly value: Value;
  readonly site?: Site;
  /** How many stages came before it. */
  readonly depth: number;
  /** The last assignment before the latest of those stages. */
  readonly earlier?: Assignment;
}

/**
 * The properties of one evaluation, escaped, by lower-case name. The repository's assignments are made at once.
 * A stage of the SDK is only noted: its rule for a property runs when that property is read, against the values
 * of that time. So a project pays for the few SDK defaults that somebody asks about, not for all.
 */
export class PropertyStore {
  private assignments = new Map<string, Assignment>();
  private layers: Layer[] = [];
  private locked: ReadonlySet<string>;
  private size = 0;

  constructor(
    private readonly project: string,
    readonly files: Files,
    private readonly initial: ReadonlyMap<string, Value>,
    globals: Properties,
  ) {
    for (const [name, value] of Object.entries(globals)) this.assignments.set(keyOf(name), { value, depth: 0 });
    this.locked = new Set(this.assignments.keys());
  }

  /** The value after the first `depth` stages and the assignments that follow them. Throws `UnknownValue`. */
  get(key: string, depth: number = this.layers.length): string {
    let assignment = this.assignments.get(key);
    while (assignment && assignment.depth > depth) assignment = assignment.earlier;
    for (let index = depth - 1; index >= (assignment?.depth ?? 0); index--) {
      const value = this.layers[index]?.result(key);
      if (value !== undefined) return known(value);
    }
    return known(assignment?.value ?? this.initial.get(key) ?? projectProperty(key, this.project) ?? '');
  }

  set(key: string, value: Value, site?: Site): void {
    this.size += typeof value === 'string' ? value.length : 0;
    if (this.size > LIMITS.propertiesLength) {
      throw limitPassed('The properties hold too many characters in all', LIMITS.propertiesLength);
    }
    const [last, depth] = [this.assignments.get(key), this.layers.length];
    this.assignments.set(key, { value, site, depth, earlier: last?.depth === depth ? last.earlier : last });
  }

  /** Whether the property is global, so that files cannot change it. */
  isLocked(key: string): boolean {
    return this.locked.has(key);
  }

  /** Whether the repository, the command line or the environment gave the property a value. */
  isGiven(key: string): boolean {
    return Boolean(this.assignments.get(key)?.value ?? this.initial.get(key));
  }

  siteOf(key: string): Site | undefined {
    return this.assignments.get(key)?.site;
  }

  treatAsLocal(key: string): void {
    if (this.locked.has(key)) this.locked = new Set([...this.locked].filter((other) => other !== key));
  }

  push(stage: Stage): void {
    this.layers.push(new Layer(stage, this, this.layers.length, this.locked));
  }

  /** A copy for a target to change. Targets can change global properties too. */
  fork(): PropertyStore {
    const copy = new PropertyStore(this.project, this.files, this.initial, {});
    copy.assignments = new Map(this.assignments);
    copy.layers = this.layers;
    return copy;
  }
}

class Layer implements View {
  private results: Map<string, Value | null> | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly store: PropertyStore,
    private readonly depth: number,
    private readonly locked: ReadonlySet<string>,
  ) {}

  get files(): Files {
    return this.store.files;
  }

  before(name: string): string {
    return this.store.get(keyOf(name), this.depth);
  }

  now(name: string): string {
    return known(this.result(keyOf(name)) ?? this.before(name));
  }

  isGlobal(name: string): boolean {
    return this.locked.has(keyOf(name));
  }

  /** Nothing where the stage leaves the property as it was. */
  result(key: string): Value | undefined {
    const rule = this.stage.rule(key);
    return rule && !this.locked.has(key) ? (this.run(rule, key) ?? undefined) : undefined;
  }

  private run(rule: Rule, key: string): Value | null {
    let result = (this.results ??= new Map<string, Value | null>()).get(key);
    if (result === undefined) this.results.set(key, (result = attempt(() => rule(this, key)) ?? null));
    return result;
  }
}
