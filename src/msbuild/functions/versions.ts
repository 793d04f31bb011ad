import { type Arguments, members, type NetObject, type Value } from './values.js';

type Parts = readonly [number, ...number[]];

const LARGEST_PART = 2 ** 31 - 1;

function toParts(text: string): Parts | undefined {
  const [major = 0, ...rest] = text.split('.').map(Number);
  return Math.max(major, ...rest) > LARGEST_PART ? undefined : [major, ...rest];
}

/** As `System.Version` reads it: two to four numbers. */
export function parseVersionParts(text: string): Parts | undefined {
  return /^\s*\+?\d+\s*(\.\s*\+?\d+\s*){1,3}$/.test(text) ? toParts(text) : undefined;
}

/** A part that is missing counts as `missing`, which for `System.Version` is below zero. */
export function compareParts(a: Parts, b: Parts, missing = -1): number {
  for (let index = 0; index < 4; index++) {
    const difference = (a[index] ?? missing) - (b[index] ?? missing);
    if (difference) return Math.sign(difference);
  }
  return 0;
}

/** For `[MSBuild]::VersionEquals` and its siblings, which ignore a leading v and any suffix. */
export function compareLoosely(args: Arguments): number {
  const parse = (index: number): Parts => {
    const digits = /^v?(\d+(\.\d+){0,3})([+-]|$)/i.exec(args.text(index).trim())?.[1];
    return toParts(digits ?? 'Infinity') ?? args.fail(`argument ${index + 1} is not a version`);
  };
  return compareParts(parse(0), parse(1), 0);
}

function parsed(args: Arguments, text: string): Parts {
  return parseVersionParts(text) ?? args.fail('a version needs two to four numbers');
}

function version(parts: Parts): NetObject {
  const compare = (args: Arguments): number => {
    const other: Value = args.values[0] ?? null;
    return typeof other === 'object' ? compareParts(parts, parsed(args, args.shown(0))) : args.unsupported();
  };
  return {
    type: 'System.Version',
    text: parts.join('.'),
    members: members({
      Major: () => parts[0],
      Minor: () => parts[1] ?? -1,
      Build: () => parts[2] ?? -1,
      Revision: () => parts[3] ?? -1,
      'CompareTo/1': compare,
      'Equals/1': (args) => compare(args) === 0,
      'ToString/1': (args) => {
        const count = args.integer(0);
        return count >= 0 && count <= parts.length ? parts.slice(0, count).join('.') : args.fail('it has fewer parts');
      },
    }),
  };
}

export const VERSION = members({
  'Parse/1 new/1 new/2 new/3 new/4': (args) => version(parsed(args, args.texts().join('.'))),
});
