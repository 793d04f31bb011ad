import type { Files } from '../files.js';
import { keyOf } from '../letter-case.js';
import { memoize } from '../memo.js';
import { parseProjectFile } from '../syntax/project-file.js';
import type { ItemGroup } from '../syntax/statements.js';
import { unknown } from '../unknown.js';
import { parseXml } from '../xml/parse.js';

/** The properties as a rule sees them. Values are escaped, and reading one may throw `UnknownValue`. */
export interface View {
  readonly files: Files;
  /** The value when the stage starts. */
  before(name: string): string;
  /** The value when the stage ends. */
  now(name: string): string;
  isGlobal(name: string): boolean;
}

/** What a stage makes of one property; nothing where it leaves it as it was. */
export type Rule = (view: View, name: string) => string | undefined;

/** By the name of the property. */
export type Rules = Readonly<Record<string, Rule>>;

/** What the SDK's files define in one stage: names, each between two commas. */
export interface Names {
  /** Properties that are assigned only while they are empty. */
  readonly defaults?: string;
  readonly overwrites?: string;
  readonly items?: string;
  readonly targets?: string;
}

export type Family = 'base' | 'csharp' | 'visualBasic' | 'fsharp' | 'web';
export type StageName =
  'start' | 'commonProps' | 'sdkProps' | `${'sdkTargets' | 'commonTargets' | 'lateTargets'}${'' | 'Outer'}`;
export type SdkNames = Readonly<Record<Family, Partial<Record<StageName, Names>>>>;

/** The part of a stage that traverse knows. */
export interface Model {
  readonly properties?: Rules;
  /** By item type: the groups that say what the stage does with it, as XML. */
  readonly items?: Readonly<Record<string, string>>;
  /** Item types whose XML says only which files they may hold. */
  readonly roughItems?: readonly string[];
}

/** What a stage does with the items of one type. */
export interface StageItems {
  readonly groups: readonly ItemGroup[];
  /** Whether the SDK changes them in ways that the model does not cover. */
  readonly hides: boolean;
}

/** The file that modelled items are said to come from. */
export const MODEL_FILE = '(.NET SDK)';

/** How the SDK spells the names that have been looked up, for messages. */
const spellings = new Map<string, string>();

const groupsOf = memoize(
  (xml) => parseProjectFile(parseXml(`<Project>${xml}</Project>`, MODEL_FILE)).statements as readonly ItemGroup[],
);

const byKey = <T>(table: Readonly<Record<string, T>> = {}): Map<string, T> =>
  new Map(Object.entries(table).map(([name, value]) => [keyOf(name), value]));

/** Makes the property unknown. It throws, so a rule may also call it as a statement. */
export const leaveToSdk: Rule = (_, key) => {
  throw unknown(`the .NET SDK computes $(${spellings.get(key) ?? key})`);
};

const leaveEmptyToSdk: Rule = (view, key) => (view.before(key) ? undefined : leaveToSdk(view, key));

/**
 * A stretch of an SDK's files between two files of the repository. What the model covers is computed; any other name
 * that those files define is unknown from then on; and the rest is left alone.
 */
export class Stage {
  private readonly rules: Map<string, Rule | null>;
  private readonly items: ReadonlyMap<string, string>;
  private readonly effects = new Map<string, StageItems>();

  constructor(
    private readonly names: Names = {},
    private readonly model: Model = {},
  ) {
    this.rules = byKey(model.properties);
    this.items = byKey(model.items);
    for (const name of Object.keys(model.properties ?? {})) spellings.set(keyOf(name), name);
  }

  rule(key: string): Rule | null {
    let rule = this.rules.get(key);
    if (rule === undefined) {
      const { overwrites, defaults } = this.names;
      rule = lists(overwrites, key) ? leaveToSdk : lists(defaults, key) ? leaveEmptyToSdk : null;
      this.rules.set(key, rule);
    }
    return rule;
  }

  get itemTypes(): Iterable<string> {
    return this.items.keys();
  }

  itemsOf(type: string): StageItems {
    let effect = this.effects.get(type);
    if (!effect) {
      const xml = this.items.get(type);
      const isRough = this.model.roughItems?.some((name) => keyOf(name) === type) ?? false;
      effect = { groups: xml ? groupsOf(xml) : [], hides: xml === undefined ? lists(this.names.items, type) : isRough };
      this.effects.set(type, effect);
    }
    return effect;
  }

  definesTarget(key: string): boolean {
    return lists(this.names.targets, key);
  }
}

function lists(names = '', key: string): boolean {
  const at = keyOf(names).indexOf(`,${key},`) + 1;
  if (at) spellings.set(key, names.slice(at, at + key.length));
  return at > 0;
}
