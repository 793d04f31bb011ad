import type { Rule, Stage } from './stage.js';

export interface PlacedRule {
  readonly rule: Rule;
  /** How many stages come before the rule's own. */
  readonly depth: number;
}

/** The stages that an evaluation has passed. Projects that pass the same ones share one chain, and what it has found. */
export class Chain {
  static readonly EMPTY = new Chain([]);
  private readonly longer = new Map<Stage, Chain>();
  private readonly rules = new Map<string, readonly PlacedRule[]>();

  private constructor(readonly stages: readonly Stage[]) {}

  with(stage: Stage): Chain {
    let chain = this.longer.get(stage);
    if (!chain) this.longer.set(stage, (chain = new Chain([...this.stages, stage])));
    return chain;
  }

  /** Those for one property, the latest first. For most properties there are none. */
  rulesFor(key: string): readonly PlacedRule[] {
    let rules = this.rules.get(key);
    if (!rules) {
      rules = this.stages.flatMap((stage, depth) => {
        const rule = stage.rule(key);
        return rule ? { rule, depth } : [];
      });
      this.rules.set(key, (rules = rules.toReversed()));
    }
    return rules;
  }
}
