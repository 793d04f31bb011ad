import { type Arguments, type Member, members, type Members } from './values.js';

function fits(value: bigint, bits: number, signed: boolean): boolean {
  return value === (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
}

function toBig(args: Arguments, index: number): bigint | undefined {
  const value = args.isInteger(index) ? BigInt(args.shown(index).trim()) : undefined;
  return value !== undefined && fits(value, 64, true) ? value : undefined;
}

/** An operator of `[MSBuild]`: on 64-bit integers when both operands are such, else on doubles. */
export function arithmetic(
  onIntegers: (a: bigint, b: bigint, args: Arguments) => bigint,
  onDoubles: (a: number, b: number) => number,
): Member<null> {
  return (args) => {
    const [a, b] = [toBig(args, 0), toBig(args, 1)];
    if (a === undefined || b === undefined) return onDoubles(args.number(0), args.number(1));
    return BigInt.asIntN(64, onIntegers(a, b, args));
  };
}

function parseInteger(args: Arguments, bits: number, signed: boolean): number | bigint {
  const value = toBig(args, 0);
  if (value === undefined || !fits(value, bits, signed)) return args.unsupported();
  return bits < 64 ? Number(value) : value;
}

export function integerType(bits: number, signed: boolean): Members<null> {
  const limit = 2n ** BigInt(signed ? bits - 1 : bits);
  return members({
    MaxValue: () => limit - 1n,
    MinValue: () => (signed ? -limit : 0n),
    'Parse/1': (args) => parseInteger(args, bits, signed),
  });
}

export const DOUBLE = members({ 'Parse/1': (args) => args.number(0) });

function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return Math.abs(value % 1) === 0.5 && rounded % 2 ? rounded - 1 : rounded;
}

export const MATH = members({
  'Max/2': (args) => Math.max(args.number(0), args.number(1)),
  'Min/2': (args) => Math.min(args.number(0), args.number(1)),
  'Pow/2': (args) =>
    args.isInteger(0) && args.integer(1) >= 0 ? args.number(0) ** args.number(1) : args.unsupported(),
  'Abs/1': (args) => Math.abs(args.integer(0)),
  'Floor/1': (args) => Math.floor(args.number(0)),
  'Ceiling/1': (args) => Math.ceil(args.number(0)),
  'Truncate/1': (args) => Math.trunc(args.number(0)),
  'Round/1': (args) => roundToEven(args.number(0)),
});

export const CONVERT = members({
  'ToInt32/1': (args) => parseInteger(args, 32, true),
  'ToInt64/1': (args) => parseInteger(args, 64, true),
  'ToUInt16/1': (args) => parseInteger(args, 16, false),
  'ToDouble/1': (args) => args.number(0),
  'ToString/1': (args) => args.shown(0),
  'ToInt32/2': (args) =>
    args.integer(1) === 16 && /^[\da-f]{1,8}$/i.test(args.text(0))
      ? parseInt(args.text(0), 16) | 0
      : args.unsupported(),
  'ToBoolean/1': (args) =>
    /^\s*(true|false)\s*$/i.test(args.text(0)) ? /true/i.test(args.text(0)) : args.unsupported(),
});

function formatInteger(args: Arguments, self: number): string {
  const [, kind, digits, zeros] = /^([dx])(\d?\d?)$|^(0+)$/i.exec(args.text(0)) ?? args.unsupported();
  if (!Number.isSafeInteger(self) || self < 0) args.unsupported();
  const text = self.toString(kind?.toLowerCase() === 'x' ? 16 : 10).padStart(zeros?.length ?? Number(digits), '0');
  return kind === 'X' ? text.toUpperCase() : text;
}

export const NUMBER_MEMBERS = members<number>({
  'ToString/1': formatInteger,
  'CompareTo/1': (args, self) => Math.sign(self - args.number(0)),
  'Equals/1': (args, self) => self === args.number(0),
});
