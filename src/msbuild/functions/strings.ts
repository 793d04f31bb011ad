import { checkLength } from '../faults.js';
import { upperCase } from '../letter-case.js';
import { type Arguments, character, members, type Member } from './values.js';

const COMPARISON = /^(Ordinal|CurrentCulture|InvariantCulture)(IgnoreCase)?$/;
/** Characters that a culture's comparison skips or joins to their neighbours, unlike an ordinal one. */
// eslint-disable-next-line no-control-regex, no-misleading-character-class -- the ranges are the point
const CULTURAL = /[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u0300-\u036f\u200b-\u200f\ufeff]/;

/** The two texts as the `StringComparison` at `index`, if there is one, sees them. */
function comparable(args: Arguments, first: string, second: string, index: number): [string, string] {
  const [mode = ''] = index < args.count ? args.flags(index, 'System.StringComparison') : ['CurrentCulture'];
  if (!COMPARISON.test(mode) || (!mode.startsWith('Ordinal') && CULTURAL.test(first + second))) args.unsupported();
  return mode.endsWith('IgnoreCase') ? [upperCase(first), upperCase(second)] : [first, second];
}

function search(find: (text: string, part: string) => boolean | number): Member<string> {
  return (args, self) => find(...comparable(args, self, args.count > 1 ? args.text(0) : args.characters(0), 1));
}

function position(args: Arguments, index: number, limit: number): number {
  const value = args.integer(index);
  return value >= 0 && value <= limit ? value : args.fail(`${value} is outside the range 0 to ${limit}`);
}

function range(args: Arguments, self: string): [number, number] {
  const start = position(args, 0, self.length);
  return [start, args.count > 1 ? start + position(args, 1, self.length - start) : self.length];
}

function indexOf(args: Arguments, self: string): number {
  const hasStart = args.count > 1 && args.isInteger(1);
  if (args.count > 2 && !hasStart) args.unsupported();
  const [text, part] = comparable(args, self, args.text(0), hasStart ? 2 : 1);
  return text.indexOf(part, hasStart ? position(args, 1, self.length) : 0);
}

function trim(fromStart: boolean, fromEnd: boolean): Member<string> {
  return (args, self) => {
    const set = args.count ? args.characters(0) : '';
    const drops = (letter: string): boolean => (set ? set.includes(letter) : /[^\S\ufeff]|\x85/.test(letter));
    let [start, end] = [0, self.length];
    while (fromStart && start < end && drops(self.charAt(start))) start++;
    while (fromEnd && end > start && drops(self.charAt(end - 1))) end--;
    return self.slice(start, end);
  };
}

function padding(args: Arguments, self: string): string {
  const width = position(args, 0, 2 ** 31);
  const fill = args.count > 1 ? args.text(1) : ' ';
  checkLength(width);
  return fill.length === 1 ? fill.repeat(Math.max(width - self.length, 0)) : args.unsupported();
}

function replace(args: Arguments, self: string): string {
  const pieces = self.split(args.text(0) || args.fail('the text to replace is empty'));
  checkLength((pieces.length - 1) * args.text(1).length);
  return pieces.join(args.text(1));
}

function split(args: Arguments, self: string): string[] {
  const separators = args.characters(0) || args.unsupported();
  if (args.count > 1 && separators.length > 1) args.unsupported();
  const options = args.count > 1 ? args.flags(1, 'System.StringSplitOptions') : [];
  if (options.some((option) => !['None', 'RemoveEmptyEntries', 'TrimEntries'].includes(option))) args.unsupported();
  const first = separators.charAt(0);
  return separators
    .split('')
    .reduce((text, separator) => text.split(separator).join(first), self)
    .split(first)
    .map((part) => (options.includes('TrimEntries') ? part.trim() : part))
    .filter((part) => part || !options.includes('RemoveEmptyEntries'));
}

/** Cultures agree with the ordinal order on digits and on letters of one case. */
function compare(args: Arguments, first: string, second: string): number {
  if (first === second) return 0;
  return /^([\d.a-z]*|[\d.A-Z]*)$/.test(first + second) ? (first < second ? -1 : 1) : args.unsupported();
}

/** MSBuild compares as numbers when both sides of Equals or CompareTo read as such. */
function plainText(args: Arguments, self: string): string {
  return [self, args.text(0)].every((text) => /^[\s\d.,e+-]*\d[\s\d.,e+-]*$/i.test(text))
    ? args.unsupported()
    : args.text(0);
}

function lowerCase(text: string): string {
  return text.replace(/[^\u0130]/gu, (letter) => letter.toLowerCase());
}

export const STRING_MEMBERS = members<string>({
  Length: (_, self) => self.length,
  '[]/1 get_Chars/1': (args, self) => character(self.charAt(position(args, 0, self.length - 1))),
  'StartsWith/1 StartsWith/2': search((text, part) => text.startsWith(part)),
  'EndsWith/1 EndsWith/2': search((text, part) => text.endsWith(part)),
  'Contains/1': (args, self) => self.includes(args.text(0)),
  'Contains/2': search((text, part) => text.includes(part)),
  'Equals/1': (args, self) => self === plainText(args, self),
  'Equals/2': search((text, part) => text === part),
  'CompareTo/1': (args, self) => compare(args, self, plainText(args, self)),
  'IndexOf/1 IndexOf/2 IndexOf/3': indexOf,
  'LastIndexOf/1 LastIndexOf/2': search((text, part) => text.lastIndexOf(part)),
  'IndexOfAny/1': (args, self) => self.split('').findIndex((letter) => args.text(0).includes(letter)),
  'LastIndexOfAny/1': (args, self) => self.split('').findLastIndex((letter) => args.text(0).includes(letter)),
  'Substring/1 Substring/2': (args, self) => self.slice(...range(args, self)),
  'Remove/1 Remove/2': (args, self) => {
    const [start, end] = range(args, self);
    return self.slice(0, start) + self.slice(end);
  },
  'Insert/2': (args, self) => {
    const at = position(args, 0, self.length);
    return self.slice(0, at) + args.text(1) + self.slice(at);
  },
  'Replace/2': replace,
  'Split/1 Split/2': split,
  'ToUpper/0 ToUpperInvariant/0': (_, self) => upperCase(self),
  'ToLower/0 ToLowerInvariant/0': (_, self) => lowerCase(self),
  'Trim/0 Trim/1': trim(true, true),
  'TrimStart/0 TrimStart/1': trim(true, false),
  'TrimEnd/0 TrimEnd/1': trim(false, true),
  'PadLeft/1 PadLeft/2': (args, self) => padding(args, self) + self,
  'PadRight/1 PadRight/2': (args, self) => self + padding(args, self),
});

function format(args: Arguments): string {
  const values = args.texts(1);
  let length = 0;
  return args.text(0).replace(/\{\{|\}\}|\{(\d+)\}|[{}]/g, (token, index: string | undefined) => {
    if (token.length === 2) return token.charAt(0);
    const value = values[Number(index)] ?? args.unsupported();
    checkLength((length += value.length));
    return value;
  });
}

function join(args: Arguments): string {
  const parts = args.texts(1);
  checkLength(parts.length * args.text(0).length);
  return parts.join(args.text(0));
}

export const STRING = members({
  Empty: () => '',
  'Copy/1 new/1': (args) => args.text(0),
  'IsNullOrEmpty/1': (args) => args.values[0] === null || !args.text(0),
  'IsNullOrWhiteSpace/1': (args) => args.values[0] === null || !args.text(0).trim(),
  'Concat/*': (args) => args.texts().join(''),
  'Format/*': format,
  'Join/*': join,
  'Equals/2': (args) => args.text(0) === args.text(1),
  'Equals/3': (args) => new Set(comparable(args, args.text(0), args.text(1), 2)).size === 1,
  'Compare/2': (args) => compare(args, args.text(0), args.text(1)),
});

function isCharacter(pattern: RegExp): Member<null> {
  return (args) => (args.text(0).length === 1 ? pattern.test(args.text(0)) : args.unsupported());
}

export const CHAR = members({
  'IsDigit/1': isCharacter(/\p{Nd}/u),
  'IsLetter/1': isCharacter(/\p{L}/u),
  'IsLetterOrDigit/1': isCharacter(/[\p{L}\p{Nd}]/u),
  'IsUpper/1': isCharacter(/\p{Lu}/u),
  'IsLower/1': isCharacter(/\p{Ll}/u),
});
