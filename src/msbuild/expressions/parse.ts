import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { excerpt, Fault } from '../faults.js';
import { memoize } from '../memo.js';

/** A method call, an indexer, or, with no `args`, a property of .NET. An argument is unexpanded text. */
export interface Call {
  readonly name: string;
  readonly args?: readonly (string | null)[];
}

/** What stands between `$(` and `)`: a property or a `[Type]`, and the calls made on it. */
export type Reference =
  | { readonly kind: 'property'; readonly key: string; readonly calls: readonly Call[]; readonly text: string }
  | { readonly kind: 'static'; readonly type: string; readonly calls: readonly Call[]; readonly text: string }
  | { readonly kind: 'registry'; readonly text: string };

const INDEXER = '[]';

const QUOTES = `'"\``;

export function isName(text: string): boolean {
  return /^[A-Za-z_][\w-]*$/.test(text);
}

/** Text cut into literal pieces and `$(...)` references. A reference that is never closed is literal. */
export const parseTemplate = memoize((text: string): readonly (string | Reference)[] => {
  const parts: (string | Reference)[] = [];
  let at = 0;
  for (let start; (start = text.indexOf('$(', at)) >= 0;) {
    if (start > at) parts.push(text.slice(at, start));
    const end = closingParenthesis(text, start + 2);
    if (end < 0) return [...parts, text.slice(start)];
    parts.push(parseReference(text.slice(start + 2, end)));
    at = end + 1;
  }
  return at < text.length ? [...parts, text.slice(at)] : parts;
});

/** The index of the `)` that closes a `(` just before `from`, or -1. */
export function closingParenthesis(text: string, from: number): number {
  for (let at = from, depth = 1; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '(') depth++;
    else if (character === ')' && --depth === 0) return at;
    else if (QUOTES.includes(character) && (at = text.indexOf(character, at + 1)) < 0) break;
  }
  return -1;
}

function parseReference(body: string): Reference {
  if (/^registry:/i.test(body)) return { kind: 'registry', text: body };
  if (!/[.[$]/.test(body) || body === 'Solutions.VSVersion') {
    return { kind: 'property', key: body.toLowerCase(), calls: [], text: body };
  }
  const text = body.trim();
  if (text.startsWith('[')) {
    const [head, type] = /^\[([^\](]*)\]::/.exec(text) ?? [];
    if (!head || !type) throw malformed(text, 'a static call has the form [Type]::Name(arguments)');
    return { kind: 'static', type, calls: parseCalls(`.${text.slice(head.length)}`, text), text };
  }
  const end = text.includes('.') ? text.indexOf('.') : text.indexOf('[');
  const name = text.slice(0, Math.max(end, 0)).trim();
  if (!isName(name)) throw malformed(text, 'it does not start with the name of a property');
  return { kind: 'property', key: name.toLowerCase(), calls: parseCalls(text.slice(end), text), text };
}

function parseCalls(chain: string, whole: string): Call[] {
  const calls: Call[] = [];
  for (let rest = chain; rest;) {
    const [head, name, opening] = /^\.([^.([]*)(\(?)|^\[/.exec(rest) ?? [];
    if (!head || name?.trim() === '') throw malformed(whole, 'each call has the form .Name(arguments)');
    if (name !== undefined && !opening) {
      calls.push({ name: name.trim() });
      rest = rest.slice(head.length).trim();
      continue;
    }
    const end = opening ? closingParenthesis(rest, head.length) : rest.indexOf(']');
    if (end < 0) throw malformed(whole, 'a bracket or a quote is not closed');
    calls.push({ name: name?.trim() ?? INDEXER, args: parseArguments(rest.slice(head.length, end), whole) });
    rest = rest.slice(end + 1).trim();
  }
  return calls;
}

export function parseArguments(list: string, whole: string): (string | null)[] {
  if (!list) return [];
  const args: (string | null)[] = [];
  let start = 0;
  for (let at = 0; at < list.length; at++) {
    const character = list.charAt(at);
    if (character === '$' && list[at + 1] === '(') at = closingParenthesis(list, at + 2);
    else if (QUOTES.includes(character)) at = list.indexOf(character, at + 1);
    else if (character === ',') {
      args.push(unquote(list.slice(start, at)));
      start = at + 1;
    }
    if (at < 0) throw malformed(whole, 'a bracket or a quote is not closed');
  }
  args.push(unquote(list.slice(start)));
  return args;
}

function unquote(argument: string): string | null {
  const text = argument.trim();
  if (text.toLowerCase() === 'null') return null;
  const quote = text.charAt(0);
  if (!quote || !QUOTES.includes(quote) || !text.endsWith(quote)) return text;
  let start = 0;
  let end = text.length;
  while (text[start] === quote) start++;
  while (end > start && text[end - 1] === quote) end--;
  return text.slice(start, end);
}

function malformed(text: string, problem: string): Fault {
  return new Fault(LANGUAGE.invalidExpression, `The expression ${excerpt(text)} is malformed: ${problem}.`);
}
