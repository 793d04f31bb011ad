import { compareParts, parseVersionParts } from '../functions/versions.js';
import { upperCase } from '../letter-case.js';

const BOOLEANS = new Map([
  ...['true', 'on', 'yes', '!false', '!off', '!no'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '!true', '!on', '!yes'].map((word) => [word, false] as const),
]);

/** MSBuild's booleans, in any letter case. */
export function toBoolean(text: string): boolean | undefined {
  return text ? BOOLEANS.get(text.toLowerCase()) : undefined;
}

function toNumber(text: string): number | undefined {
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text)) return Number(text);
  return /^0x0*[\da-f]{1,8}$/i.test(text) ? Number(text) | 0 : undefined;
}

/** What `==` gives: a comparison of numbers or of booleans where both sides are such, else of text in any case. */
export function areEqual(left: string, right: string): boolean {
  if (left === right) return true;
  if (!left || !right) return false;
  const number = toNumber(left);
  if (number !== undefined) return number === toNumber(right);
  const boolean = toBoolean(left);
  return boolean === undefined ? upperCase(left) === upperCase(right) : boolean === toBoolean(right);
}

/** Negative, zero or positive; nothing where a side is neither a number nor a version. */
export function order(left: string, right: string): number | undefined {
  const a = toNumber(left);
  const b = toNumber(right);
  if (a !== undefined && b !== undefined) return a - b;
  const first = parseVersionParts(left);
  const second = parseVersionParts(right);
  if (first && second) return compareParts(first, second);
  // A version is above the number that equals its first part.
  if (a !== undefined && second) return a - second[0] || -1;
  return first && b !== undefined ? first[0] - b || 1 : undefined;
}
