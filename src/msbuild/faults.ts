import { LANGUAGE } from '../diagnostics/codes/language.js';
import { InputError, type Position } from '../diagnostics/diagnostic.js';
import { LIMITS } from './limits.js';

/** Bad input, met by code that does not know where the text came from. {@link locate} adds the position. */
export class Fault extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function locate(thrown: unknown, site: { readonly position: Position }): unknown {
  return thrown instanceof Fault ? new InputError(thrown.code, thrown.message, site.position) : thrown;
}

export function limitPassed(what: string, limit: number): Fault {
  return new Fault(LANGUAGE.limitPassed, `${what}; the limit is ${limit}. Look for a definition that repeats itself.`);
}

export function checkLength(length: number): void {
  if (length > LIMITS.valueLength) throw limitPassed(`A value expands to ${length} characters`, LIMITS.valueLength);
}

/** The start of a user's text, on one line, for a message. */
export function excerpt(text: string): string {
  return `"${text.slice(0, 200).replace(/\s+/g, ' ').trim()}${text.length > 200 ? '...' : ''}"`;
}
