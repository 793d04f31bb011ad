import type { Position } from '../diagnostics/diagnostic.js';
import { type Condition, parseCondition } from './conditions/parse.js';
import { Fault } from './faults.js';
import type { XmlAttribute, XmlElement } from './xml/tree.js';

/** An `==` or `!=` in a condition. The sides are as written, without their quotes. */
export interface Comparison {
  readonly left: string;
  readonly right: string;
  /** Of the Condition attribute. */
  readonly position: Position;
}

/** The comparisons in and beneath an element, whether or not an evaluation reaches them. */
export function comparisonsIn(element: XmlElement): Comparison[] {
  const attribute = element.attributeNode('Condition');
  const own = attribute?.value ? comparisonsOf(attribute) : [];
  return own.concat(element.children.flatMap(comparisonsIn));
}

function comparisonsOf({ value, position }: XmlAttribute): Comparison[] {
  const collect = (condition: Condition): Comparison[] => {
    if (condition.kind === 'not') return collect(condition.operand);
    if (condition.kind === 'and' || condition.kind === 'or') return condition.operands.flatMap(collect);
    if (condition.kind !== 'compare') return [];
    const { left, right, operator } = condition;
    const isPlain = left.kind === 'text' && right.kind === 'text' && (operator === '==' || operator === '!=');
    return isPlain ? [{ left: left.text, right: right.text, position }] : [];
  };
  try {
    return collect(parseCondition(value).root);
  } catch (thrown) {
    if (thrown instanceof Fault) return [];
    throw thrown;
  }
}
