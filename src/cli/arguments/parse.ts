import { USAGE } from '../../diagnostics/codes/usage.js';
import { InputError, type Position } from '../../diagnostics/diagnostic.js';
import { nearest } from '../../diagnostics/nearest.js';
import { splitOutsideQuotes, unquote } from '../../platform/quoting.js';
import { adviceForFlag } from './dotnet-only.js';
import { type Flag, type FlagName, FLAGS } from './flags.js';
import { textOf, type Word } from './response-files.js';
import { flagsOf, VERB_NAMES } from './verbs.js';

/** One use of a flag, or one member of a list. The value is empty where there is none. */
export interface Setting {
  readonly name: FlagName;
  readonly value: string;
  readonly at?: Position;
}

export interface Parsed {
  readonly settings: readonly Setting[];
  readonly operands: readonly string[];
  /** What followed `--`. */
  readonly rest: readonly string[];
}

/** The flags that may stand in one place, and what to call that place in a message. */
export interface Dialect {
  readonly flags: readonly FlagName[];
  readonly owner: string;
  readonly remedy: string;
}

/** The prefix, the name and an attached value. A response file may quote the whole of it. */
const SWITCH = /^("?)(--?|\/)([^:=]+)(?:[:=](.*))?$/s;

export function parse(words: readonly Word[], dialect: Dialect): Parsed {
  const settings: Setting[] = [];
  const operands: string[] = [];
  const pending = words.toReversed();
  for (let word; (word = pending.pop()) && word.text !== '--';) {
    const [, quote = '', prefix, spelling = '', attached] = SWITCH.exec(word.text) ?? [];
    const name = prefix && flagSpelled(unquote(spelling), prefix, dialect.flags);
    if (name) {
      const value = attached === undefined ? takeValue(FLAGS[name], pending) : { ...word, text: quote + attached };
      for (const each of valuesOf(FLAGS[name], value, `${prefix}${spelling}`, word.at)) {
        // dotnet reads a lone name as NAME=, though MSBuild refuses one within a list.
        const lone = name === 'property' && each === value?.text && /^\w+$/.test(each);
        settings.push({ name, value: lone ? `${each}=` : each, at: word.at });
      }
    } else if (prefix && (prefix !== '/' || isSwitch(spelling, attached))) {
      throw unknownFlag(prefix, spelling, dialect, word.at);
    } else operands.push(textOf(word));
  }
  return { settings, operands, rest: pending.reverse().map(textOf) };
}

/** Whether a word that starts with a slash, and is no flag of this verb, is still no path: `/tv:4.0`. */
function isSwitch(spelling: string, attached: string | undefined): boolean {
  return attached !== undefined && /^\w+$/.test(spelling);
}

/** A word that starts with a slash is a path unless it names one of MSBuild's own switches. */
function flagSpelled(spelling: string, prefix: string, flags: readonly FlagName[]): FlagName | undefined {
  const wanted = spelling.toLowerCase();
  const matches = (name: string): boolean => name.replace(/^--?/, '').toLowerCase() === wanted;
  return flags.find((name) => (prefix !== '/' || FLAGS[name].msbuild) && FLAGS[name].names.some(matches));
}

function takeValue({ value, optional }: Flag, pending: Word[]): Word | undefined {
  const next = pending.at(-1)?.text;
  if (!value || next === undefined) return undefined;
  return (optional ? optional.test(next) : !/^-[-a-z]/i.test(next)) ? pending.pop() : undefined;
}

function valuesOf(flag: Flag, word: Word | undefined, spelling: string, at?: Position): string[] {
  const refuse = (text: string): InputError => new InputError(USAGE.badValue, `${spelling} ${text}`, at);
  if (!flag.value) {
    if (!word || /^true$/i.test(word.text)) return [''];
    if (/^false$/i.test(word.text)) return [];
    throw refuse(`takes no value. Remove '${word.text}'.`);
  }
  const values = !word ? [] : flag.list ? splitOutsideQuotes(word.text, ';,').map(unquote) : [textOf(word)];
  if (!values.some(Boolean)) {
    if (flag.optional) return [''];
    throw refuse(`needs a value: ${spelling} ${flag.value}.`);
  }
  return flag.choices ? values.map((value) => choose(value, flag.choices ?? [], spelling, at)) : values;
}

/** The choice that a value names, whatever its letter case. */
export function choose(value: string, choices: readonly string[], owner: string, at?: Position): string {
  const chosen = choices.find((choice) => choice === value.toLowerCase());
  if (chosen) return chosen;
  throw new InputError(USAGE.badValue, `${owner} does not take '${value}'. Use one of: ${choices.join(', ')}.`, at);
}

function unknownFlag(prefix: string, spelling: string, dialect: Dialect, at?: Position): InputError {
  const advice = adviceFor(prefix, spelling, dialect);
  return new InputError(USAGE.unknownFlag, `${dialect.owner} has no flag ${prefix}${spelling}. ${advice}`, at);
}

function adviceFor(prefix: string, spelling: string, { flags, remedy }: Dialect): string {
  const known = adviceForFlag(spelling);
  if (known) return known;
  const isLong = (name: string): boolean => name.length > 4;
  const verbs = VERB_NAMES.filter((verb) => isLong(prefix + spelling) && flagSpelled(spelling, prefix, flagsOf(verb)));
  if (verbs.length) return `It is a flag of traverse ${verbs.join(', ')}. ${remedy}`;
  const names = flags.flatMap((name) => (FLAGS[name].hidden ? [] : FLAGS[name].names));
  const meant = nearest(prefix + spelling, names.filter(isLong));
  return meant ? `Did you mean ${meant}?` : remedy;
}
