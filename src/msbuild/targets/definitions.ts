import { InputError, type Position } from '../../diagnostics/diagnostic.js';
import { test } from '../conditions/evaluate.js';
import { unescape } from '../escaping.js';
import { expand } from '../expressions/expand.js';
import { splitList } from '../expressions/item-lists.js';
import type { Scope } from '../expressions/scope.js';
import type { Target } from '../model.js';
import { Stage } from '../sdk/stage.js';
import type { TargetElement } from '../syntax/statements.js';
import { unknown } from '../unknown.js';

export class DefinedTarget implements Target {
  constructor(
    readonly definition: TargetElement,
    private readonly scope: Omit<Scope, 'site'>,
  ) {}

  get name(): string {
    return this.definition.name;
  }

  get position(): Position {
    return this.definition.element.position;
  }

  get beforeTargets(): readonly string[] {
    return this.names('BeforeTargets');
  }

  get afterTargets(): readonly string[] {
    return this.names('AfterTargets');
  }

  get mayRun(): boolean {
    const items = (): never => {
      throw unknown('targets may change items');
    };
    try {
      return test(this.definition.condition, { host: this.scope.host, items }) !== false;
    } catch (thrown) {
      if (thrown instanceof InputError) return true;
      throw thrown;
    }
  }

  /** The list of targets in an attribute. */
  names(attribute: string, scope: Omit<Scope, 'site'> = this.scope): string[] {
    const site = this.definition.element.attributeNode(attribute);
    return site ? splitList(expand(site.value, { ...scope, site })).map(unescape) : [];
  }
}

/** The repository's targets by lower-case name, in the order of their last definitions. */
export function targetsInForce(
  steps: readonly (TargetElement | Stage)[],
  scope: Omit<Scope, 'site'>,
): Map<string, DefinedTarget> {
  const targets = new Map<string, DefinedTarget>();
  for (const step of steps) {
    if (step instanceof Stage) {
      for (const key of targets.keys()) if (step.definesTarget(key)) targets.delete(key);
    } else {
      const key = step.name.toLowerCase();
      targets.delete(key);
      targets.set(key, new DefinedTarget(step, scope));
    }
  }
  return targets;
}
