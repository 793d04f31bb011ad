import { LANGUAGE } from '../../diagnostics/codes/language.js';
import type { Scope } from '../expressions/scope.js';
import { Fault } from '../faults.js';
import { unknown } from '../unknown.js';

/** What a property function takes or gives. A `bigint` is a 64-bit integer; any other number is a `number`. */
export type Value = string | number | bigint | boolean | null | readonly Value[] | NetObject;

/** An object of a .NET type that has no counterpart in JavaScript. */
export interface NetObject {
  readonly type: string;
  /** Absent where it depends on the machine. */
  readonly text?: string;
  readonly members: Members<null>;
}

export type Member<Self> = (args: Arguments, self: Self) => Value;

/** By lower-case signature: `name` for a property, `name/2` for a method of two arguments, `name/*` of any number. */
export type Members<Self> = ReadonlyMap<string, Member<Self>>;

/** A key may give several signatures, with spaces between them. */
export function members<Self = null>(table: Readonly<Record<string, Member<Self>>>): Members<Self> {
  const result = new Map<string, Member<Self>>();
  for (const [signatures, member] of Object.entries(table)) {
    for (const signature of signatures.toLowerCase().split(' ')) result.set(signature, member);
  }
  return result;
}

export function isList(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

const CHARACTER = 'System.Char';

export function character(text: string): NetObject {
  return { type: CHARACTER, text, members: members({}) };
}

function numberText(value: number): string {
  const size = Math.abs(value);
  // A negative zero shows its sign as a double and not as a decimal, and which one .NET chose is not tracked.
  if (size === Infinity || Object.is(value, -0)) throw unknown('a number has no certain text');
  if (!value || (size >= 1e-4 && size < 1e15)) return String(value);
  return value
    .toExponential()
    .replace(/e([+-])(\d+)/, (_, sign: string, power: string) => `E${sign}${power.padStart(2, '0')}`);
}

/** What .NET's `ToString` gives. */
export function textOf(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === null) return '';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return numberText(value);
  if (isList(value)) return 'System.String[]';
  if (value.text === undefined) throw unknown(`the text of a ${value.type} depends on the machine`);
  return value.text;
}

/** The arguments of one call. What cannot be converted with certainty is left to MSBuild. */
export class Arguments {
  constructor(
    private readonly member: string,
    readonly values: readonly Value[],
    readonly scope: Scope,
  ) {}

  get count(): number {
    return this.values.length;
  }

  /** For a parameter that is a string. Whether .NET converts another type depends on the method's overloads. */
  text(index: number): string {
    const value = this.values[index];
    return typeof value === 'string' ? value : this.unsupported();
  }

  /** For a parameter that is a string or a character. */
  characters(index: number): string {
    const value = this.values[index] ?? null;
    const isCharacter = typeof value === 'object' && value !== null && !isList(value) && value.type === CHARACTER;
    return isCharacter ? textOf(value) : this.text(index);
  }

  /** For a parameter of any type. */
  shown(index: number): string {
    const value = this.values[index] ?? null;
    return value === null || isList(value) ? this.unsupported() : textOf(value);
  }

  /** All the arguments, or the elements of the one list that stands for them. */
  texts(from = 0): string[] {
    const rest = this.values.slice(from);
    const [first = null] = rest;
    return rest.length === 1 && isList(first) ? first.map(textOf) : rest.map((_, index) => this.text(from + index));
  }

  isInteger(index: number): boolean {
    return /^\s*[+-]?\d+\s*$/.test(this.shown(index));
  }

  integer(index: number): number {
    const value = this.isInteger(index) ? Number(this.shown(index)) : NaN;
    return value === (value | 0) ? value | 0 : this.unsupported();
  }

  number(index: number): number {
    const text = this.shown(index);
    return /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : this.unsupported();
  }

  /** The names in an argument such as `System.StringComparison.Ordinal`, or several with bars between them. */
  flags(index: number, type: string): string[] {
    const [namespace, name] = [type.slice(0, type.lastIndexOf('.') + 1), type.slice(type.lastIndexOf('.') + 1)];
    const text = this.text(index).replaceAll(namespace + name, name);
    if (!text.includes(`${name}.`)) this.unsupported();
    return text.split(/[|,]/).map((flag) => flag.replace(`${name}.`, '').trim());
  }

  /** The call throws in .NET too. */
  fail(problem: string): never {
    throw new Fault(LANGUAGE.functionFailed, `The call of ${this.member} fails: ${problem}. Correct its arguments.`);
  }

  unsupported(): never {
    throw this.scope.host.defer(`only MSBuild can evaluate this use of ${this.member}`);
  }
}
