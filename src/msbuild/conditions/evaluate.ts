import { unescape } from '../escaping.js';
import { expand, expandMetadata } from '../expressions/expand.js';
import { evaluateItemList } from '../expressions/item-functions.js';
import { asItemList, splitList } from '../expressions/item-lists.js';
import { expandProperties } from '../expressions/properties.js';
import type { Scope } from '../expressions/scope.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { excerpt, Fault, locate } from '../faults.js';
import { fixSlashes, fullPath, isRooted } from '../paths.js';
import { unknown, UnknownValue } from '../unknown.js';
import type { XmlAttribute } from '../xml/tree.js';
import { areEqual, order, toBoolean } from './compare.js';
import { type Condition, invalidCondition, parseCondition } from './parse.js';

/** Whether something takes part in the evaluation, or why that cannot be known. */
export type Verdict = boolean | UnknownValue;

interface Context {
  readonly text: string;
  readonly scope: Scope;
  /** What `Exists` resolves relative paths against. */
  readonly folder: string;
}

/** Evaluates a Condition attribute in three values: one side that is known can decide an `and` or an `or`. */
export function test(condition: XmlAttribute | undefined, outer: Omit<Scope, 'site'>, folder?: string): Verdict {
  if (!condition?.value) return true;
  const text = condition.value;
  const scope: Scope = { host: outer.host, site: condition, items: outer.items, metadata: outer.metadata };
  try {
    const { root, usesItems, usesMetadata } = parseCondition(text);
    if (usesItems && !scope.items) throw invalidCondition(text, 'items are not known yet here, so use a property');
    if (usesMetadata && !scope.metadata) throw invalidCondition(text, 'metadata can be tested only on metadata');
    return isMet(root, { text, scope, folder: folder ?? scope.host.projectFolder });
  } catch (thrown) {
    if (thrown instanceof UnknownValue) return thrown;
    throw locate(thrown, condition);
  }
}

/** Evaluates something that MSBuild may never reach, so an error in it counts as unknown too. */
function doubting<T>(doubt: UnknownValue, compute: () => T): T | UnknownValue {
  try {
    return compute();
  } catch (thrown) {
    if (thrown instanceof UnknownValue || thrown instanceof InputError || thrown instanceof Fault) return doubt;
    throw thrown;
  }
}

/** The verdict on something that stands inside something else. */
export function within(outer: Verdict, inner: () => Verdict): Verdict {
  if (typeof outer === 'boolean') return outer && inner();
  return doubting(outer, inner) && outer;
}

/** The verdict on an element with a condition, given that on what it stands in. */
export function testWithin(
  outer: Verdict,
  condition: XmlAttribute | undefined,
  scope: Omit<Scope, 'site'>,
  folder?: string,
): Verdict {
  return condition?.value ? within(outer, () => test(condition, scope, folder)) : outer;
}

function isMet(condition: Condition, context: Context): boolean {
  switch (condition.kind) {
    case 'not':
      return !isMet(condition.operand, context);
    case 'and':
    case 'or':
      return decide(condition.operands, condition.kind === 'or', context);
    case 'compare':
      return compare(condition, context);
    case 'call':
      return call(condition.name, condition.args, context);
    case 'text': {
      const value = toBoolean(valueOf(condition, context));
      if (value !== undefined) return value;
      throw invalidCondition(context.text, `${excerpt(condition.text)} is not true or false, so compare it with ==`);
    }
  }
}

function decide(operands: readonly Condition[], decisive: boolean, context: Context): boolean {
  let doubt: UnknownValue | undefined;
  for (const operand of operands) {
    try {
      const value = doubt ? doubting(doubt, () => isMet(operand, context)) : isMet(operand, context);
      if (value === decisive) return decisive;
    } catch (thrown) {
      if (!(thrown instanceof UnknownValue)) throw thrown;
      doubt = thrown;
    }
  }
  if (doubt) throw doubt;
  return !decisive;
}

function valueOf(operand: Condition, context: Context): string {
  if (operand.kind !== 'text') return String(isMet(operand, context));
  return /[$@]\(|%/.test(operand.text) ? unescape(expand(operand.text, context.scope)) : operand.text;
}

function compare({ operator, left, right }: Condition & { kind: 'compare' }, context: Context): boolean {
  const a = valueOf(left, context);
  const b = valueOf(right, context);
  if (operator === '==' || operator === '!=') {
    if ((left.kind !== 'text' || right.kind !== 'text') && a && b && [a, b].some((x) => toBoolean(x) === undefined)) {
      throw invalidCondition(context.text, 'it compares a condition with something other than true or false');
    }
    return areEqual(a, b) === (operator === '==');
  }
  if ([left, right].some((side) => side.kind === 'text' && /^\$\(MSBuildToolsVersion\)$/i.test(side.text))) {
    throw unknown('$(MSBuildToolsVersion) is ordered as the version of MSBuild');
  }
  const sign = order(a, b);
  if (sign === undefined) throw invalidCondition(context.text, `${operator} needs a number or a version on each side`);
  return sign === 0 ? operator.endsWith('=') : sign < 0 === operator.startsWith('<');
}

function call(name: string, args: readonly string[], { text, scope, folder }: Context): boolean {
  const key = name.toLowerCase();
  if (key !== 'exists' && key !== 'hastrailingslash') {
    throw invalidCondition(text, `${name} is no function; there are only Exists and HasTrailingSlash`);
  }
  if (args[0] === undefined || args.length > 1) throw invalidCondition(text, `${name} takes one argument`);
  const paths = pathsOf(args[0], scope);
  if (key === 'exists') {
    const exists = (path: string): unknown => scope.host.files.kind(fullPath(path, isRooted(path) ? '' : folder));
    return paths.length > 0 && paths.every(exists);
  }
  if (paths.length > 1) throw invalidCondition(text, `${name} takes one path, not a list`);
  return /[\\/]$/.test(paths[0] ?? '');
}

function pathsOf(argument: string, scope: Scope): string[] {
  const expanded = scope.host.files.adjust(expandProperties(expandMetadata(fixSlashes(argument), scope), scope));
  return splitList(expanded)
    .flatMap((part) => {
      const list = scope.items && asItemList(part);
      return list ? evaluateItemList(list, scope).flatMap(({ value }) => value || []) : part;
    })
    .map((path) => unescape(fixSlashes(path)));
}
