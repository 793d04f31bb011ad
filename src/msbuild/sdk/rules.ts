// The building blocks of the rules that model the SDK. stage.ts says what a rule is.
import { areEqual } from '../conditions/compare.js';
import { escape, unescape } from '../escaping.js';
import { combine, fixSlashes } from '../paths.js';
import type { Rule, View } from './stage.js';

/** The stage leaves the property alone. Without this rule, a property that names.ts lists would become unknown. */
export const keep: Rule = () => undefined;

/** A default: it holds only where the property is empty. */
export function orElse(value: string | Rule): Rule {
  return (view, name) => {
    if (view.before(name)) return undefined;
    return typeof value === 'string' ? value : value(view, name);
  };
}

export function is(view: View, name: string, value = 'true'): boolean {
  return areEqual(view.now(name), value);
}

/** Joins pieces of a path as an expansion does, which decides on the backslashes of each piece and then of the whole. */
export function join(view: View, ...pieces: readonly string[]): string {
  const { files } = view;
  return files.adjust(pieces.map((piece) => files.adjust(piece)).join(''));
}

export function slashed(view: View, path: string): string {
  return /[\\/]\s*$/.test(path) ? path : join(view, path, '\\');
}

/** Path.Combine, on escaped text. */
export function combined(folder: string, path: string): string {
  return escape(combine(unescape(fixSlashes(folder)), unescape(fixSlashes(path))));
}

/** A list of targets, laid out as in the SDK's files. */
export function targetList(...targets: readonly string[]): string {
  return `\n      ${targets.join(';\n      ')}\n    `;
}
