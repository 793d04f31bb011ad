import { unescape } from '../msbuild/escaping.js';
import type { Properties } from '../msbuild/model.js';
import { pathKey } from '../platform/paths.js';

const LONG_VALUE = 512;
/** A process that outlives many edits of a solution must not keep the text of each. */
const LONG_VALUES_KEPT = 16;

const byObject = new WeakMap<Properties, string>();
const byLongValue = new Map<string, string>();

/**
 * Names a file with its global properties, the same in every process. The order and letter case of names, and the way
 * that a value is escaped, make no difference. It shows no value, so it can be stored.
 */
export function nodeId(path: string, globals: Properties): string {
  let suffix = byObject.get(globals);
  if (suffix === undefined) {
    const pairs = Object.entries(globals).map(([name, value]) => `${name.toLowerCase()}=${shortened(value)}`);
    suffix = pairs.length ? `#${digest(pairs.sort().join('\0'))}` : '';
    byObject.set(globals, suffix);
  }
  return pathKey(path) + suffix;
}

/** A solution passes a description of all its projects to each of them, so that text is hashed once. */
function shortened(value: string): string {
  const known = byLongValue.get(value);
  if (known) return known;
  const plain = unescape(value);
  if (plain.length < LONG_VALUE) return plain;
  if (byLongValue.size >= LONG_VALUES_KEPT) byLongValue.clear();
  const short = digest(plain);
  byLongValue.set(value, short);
  return short;
}

function digest(text: string): string {
  // A graph without global properties need not load node:crypto.
  return process.getBuiltinModule('node:crypto').hash('sha256', text).slice(0, 16);
}
