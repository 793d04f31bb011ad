import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { checkLength, excerpt, Fault } from '../faults.js';
import { LIMITS } from '../limits.js';
import { memoize } from '../memo.js';
import { translate, type Translation } from './regex-syntax.js';
import { type Arguments, members, type NetObject } from './values.js';

const compile = memoize((request: string): Translation | null => {
  const [options = '', ...pattern] = request.split('/');
  return translate(pattern.join('/'), options.split(',')) ?? null;
});

interface Search extends Translation {
  readonly input: string;
  readonly matches: readonly RegExpExecArray[];
}

/** Searches argument 0 for argument 1, with the options at `optionsAt` if they are given. */
function search(args: Arguments, optionsAt: number, all: boolean): Search {
  const [input, pattern] = [args.text(0), args.text(1)];
  const options =
    optionsAt < args.count ? args.flags(optionsAt, 'System.Text.RegularExpressions.RegexOptions') : ['None'];
  const translation = compile(`${options.join()}/${pattern}`) ?? args.unsupported();
  // .NET matches the halves of a surrogate pair one by one.
  if (/[\ud800-\udfff]/.test(input + pattern)) args.unsupported();
  const run = (): RegExpExecArray[] => {
    const matches: RegExpExecArray[] = [];
    for (const match of input.matchAll(translation.regex)) if (matches.push(match) && !all) break;
    return matches;
  };
  return { ...translation, input, matches: isSurelyQuick(pattern, input) ? run() : withinTime(pattern, run) };
}

/** With no repeated group, the steps are bounded by the length to the power of the number of repeats. */
function isSurelyQuick(pattern: string, input: string): boolean {
  const repeats = pattern.match(/[*+{]/g)?.length ?? 0;
  const choices = pattern.match(/[?|]/g)?.length ?? 0;
  return !/\)[*+{]/.test(pattern) && (input.length + 1) ** (repeats + 1) * 2 ** choices < 1e8;
}

function withinTime<T>(pattern: string, run: () => T): T {
  const timeout = LIMITS.regexMilliseconds;
  try {
    return process.getBuiltinModule('node:vm').runInNewContext('run()', { run }, { timeout }) as T;
  } catch {
    const message = `The regular expression ${excerpt(pattern)} ran for over ${timeout} ms. Remove its nested repeats.`;
    throw new Fault(LANGUAGE.limitPassed, message);
  }
}

/** The two dialects keep different captures for a group that is repeated. */
function capture(args: Arguments, match: RegExpExecArray | undefined, index: number | undefined): string | undefined {
  if (index && /\)[*+{]/.test(args.text(1))) args.unsupported();
  return index === undefined ? undefined : match?.[index];
}

function indexOfGroup({ groups, names }: Translation, name: string): number | undefined {
  return /^\d+$/.test(name) ? groups[Number(name)] : names.get(name);
}

function group(text: string | undefined, more: Parameters<typeof members<null>>[0] = {}): NetObject {
  return {
    type: 'System.Text.RegularExpressions.Group',
    text: text ?? '',
    members: members({
      Value: () => text ?? '',
      Success: () => text !== undefined,
      Length: () => text?.length ?? 0,
      ...more,
    }),
  };
}

function firstMatch(args: Arguments): NetObject {
  const found = search(args, 2, false);
  const [match] = found.matches;
  const groups = members({
    '[]/1 get_Item/1': (key) => group(capture(args, match, indexOfGroup(found, key.text(0)))),
    Count: () => (match ? found.groups.length : 1),
  });
  return group(match?.[0], { Index: () => match?.index ?? 0, Groups: () => ({ type: 'group list', members: groups }) });
}

function replace(args: Arguments): string {
  const [found, replacement] = [search(args, 3, true), args.text(2)];
  let [result, at] = ['', 0];
  for (const match of found.matches) {
    result += found.input.slice(at, match.index);
    result += replacement.replace(
      /\$(?:(\d+)|\{(\w+)\}|([$&`'+_]))/g,
      (token, number?: string, name?: string, sign?: string) => {
        if (sign) return sign === '$' ? sign : sign === '&' ? match[0] : args.unsupported();
        const index = indexOfGroup(found, number ?? name ?? '');
        return index === undefined ? token : (capture(args, match, index) ?? '');
      },
    );
    checkLength(result.length);
    at = match.index + match[0].length;
  }
  return result + found.input.slice(at);
}

function split(args: Arguments): string[] {
  const { input, matches, groups } = search(args, 2, true);
  if (groups.length > 1) args.unsupported();
  const starts = [0, ...matches.map((match) => match.index + match[0].length)];
  return starts.map((start, index) => input.slice(start, matches[index]?.index));
}

const CONTROL_LETTERS: Readonly<Record<string, string>> = { '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' };

export const REGEX = members({
  'IsMatch/2 IsMatch/3': (args) => search(args, 2, false).matches.length > 0,
  'Match/2 Match/3': firstMatch,
  'Replace/3 Replace/4': replace,
  'Split/2 Split/3': split,
  'Escape/1': (args) =>
    args.text(0).replace(/[\\*+?|{[()^$.# \t\n\f\r]/g, (sign) => `\\${CONTROL_LETTERS[sign] ?? sign}`),
});
