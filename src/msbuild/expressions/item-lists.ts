import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { excerpt, Fault } from '../faults.js';
import { memoize } from '../memo.js';
import { type Call, closingParenthesis, parseArguments } from './parse.js';

/** `@(Type->'transform'->Function(), 'separator')`, and where it stands in a text. */
export interface ItemList {
  /** Lower case. */
  readonly type: string;
  /** A string is a transform. */
  readonly steps: readonly (string | Call)[];
  readonly separator?: string;
  readonly start: number;
  readonly end: number;
}

// A name may hold dashes, but not the one of an arrow.
const NAME = String.raw`[A-Za-z_](?:\w|-(?!>))*`;
const HEAD = new RegExp(String.raw`@\(\s*(${NAME})\s*`, 'y');
const STEP = new RegExp(String.raw`->\s*(?:'([^']*)'\s*|(${NAME})\s*\()`, 'y');
const TAIL = /\s*(?:,\s*'([^']*)'\s*)?\)/y;

/** `%(Name)` or `%(Type.Name)`. */
export const METADATA_REFERENCE = /%\(\s*(?:([A-Za-z_][\w-]*)\s*\.\s*)?([A-Za-z_][\w-]*)\s*\)/g;

/** The item lists in a text. A malformed one is ordinary text. */
export const findItemLists = memoize((text: string): readonly ItemList[] => {
  const lists: ItemList[] = [];
  for (let at = 0; (at = text.indexOf('@(', at)) >= 0;) {
    const list = parseItemList(text, at);
    if (list) lists.push(list);
    at = list?.end ?? at + 2;
  }
  return lists;
});

/** The item list that a part of an Include is, if it is one. */
export function asItemList(part: string): ItemList | undefined {
  const list = part.includes('@(') ? findItemLists(part)[0] : undefined;
  if (!list || list.end - list.start === part.length) return list;
  const remedy = "Separate them with a semicolon, or use a transform: @(Type->'text%(Identity)')";
  throw new Fault(LANGUAGE.invalidExpression, `${excerpt(part)} joins an item list to other text. ${remedy}.`);
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function parseItemList(text: string, start: number): ItemList | undefined {
  const type = matchAt(HEAD, text, start)?.[1];
  if (!type) return undefined;
  const steps: (string | Call)[] = [];
  let at = HEAD.lastIndex;
  for (let step; (step = matchAt(STEP, text, at));) {
    const [, transform, name = ''] = step;
    at = STEP.lastIndex;
    if (transform !== undefined) {
      steps.push(transform);
      continue;
    }
    const end = closingParenthesis(text, at);
    if (end < 0) return undefined;
    steps.push({ name, args: parseArguments(text.slice(at, end), text) });
    at = end + 1;
  }
  const tail = matchAt(TAIL, text, at);
  return tail ? { type: type.toLowerCase(), steps, separator: tail[1], start, end: TAIL.lastIndex } : undefined;
}

/** The trimmed parts between semicolons, apart from the semicolons inside an item list. */
export function splitList(text: string): string[] {
  if (!text.includes(';')) return text.trim() ? [text.trim()] : [];
  const parts = text.includes('@(') ? splitAroundItemLists(text) : text.split(';');
  return parts.map((part) => part.trim()).filter(Boolean);
}

function splitAroundItemLists(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let inList = false;
  let inQuotes = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '@' && text[at + 1] === '(') inList = true;
    else if (character === "'" && inList) inQuotes = !inQuotes;
    else if (character === ')' && !inQuotes) inList = false;
    else if (character === ';' && !inList) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  parts.push(text.slice(start));
  return parts;
}
