import { toBoolean } from '../msbuild/conditions/compare.js';

const NO_ENTRIES: readonly string[] = [];

/** What the condition `'value' == 'true'` gives. */
export function isTrue(value = ''): boolean {
  return toBoolean(value) === true;
}

/** What the condition `'value' == 'false'` gives. */
export function isFalse(value = ''): boolean {
  return toBoolean(value) === false;
}

/** The entries of a list with semicolons, without blank ones. */
export function entries(list: string): readonly string[] {
  if (!list) return NO_ENTRIES;
  return list
    .split(';')
    .map((entry) => entry.trim())
    .filter(Boolean);
}
