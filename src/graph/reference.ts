import { GRAPH } from '../diagnostics/codes/graph.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { escape } from '../msbuild/escaping.js';
import { keyOf } from '../msbuild/keys.js';
import type { Item, Properties } from '../msbuild/model.js';
import type { Edge } from './model.js';
import { entries } from './values.js';

export const NO_PROPERTIES: Properties = {};

const BLANK_LIST = /^;*$/;

/** A call of the MSBuild task on one project: an edge whose far end is not loaded yet. */
export interface Reference extends Pick<Edge, 'position' | 'targets' | 'use'> {
  readonly path: string;
  readonly globals: Properties;
}

/**
 * The global properties that the MSBuild task gives to an item. `passed` and `removed` are the task's Properties and
 * RemoveProperties; the item's own metadata replaces, extends and removes as the task has it.
 */
export function globalsFor(item: Item, inherited: Properties, passed: string, removed: readonly string[]): Properties {
  const replaced = parseProperties(item.metadata('Properties') || passed, item);
  const added = parseProperties(item.metadata('AdditionalProperties'), item);
  const undefine = item.metadata('UndefineProperties');
  return changeGlobals(
    inherited,
    added === NO_PROPERTIES ? replaced : { ...replaced, ...added },
    undefine ? removed.concat(entries(undefine)) : removed,
  );
}

/** Sets, then removes. Where nothing changes it is the same object, whose id is already known. */
export function changeGlobals(globals: Properties, set: Properties, removed: readonly string[] = []): Properties {
  if (set === NO_PROPERTIES && !hasAny(globals, removed)) return globals;
  const byName = new Map(Object.entries(globals).map((pair) => [pair[0].toLowerCase(), pair]));
  let changed = false;
  for (const [name, value] of Object.entries(set)) {
    changed ||= byName.get(name.toLowerCase())?.[1] !== value;
    byName.set(name.toLowerCase(), [name, value]);
  }
  for (const name of removed) changed = byName.delete(name.toLowerCase()) || changed;
  return changed ? Object.fromEntries(byName.values()) : globals;
}

/** Escaped; nothing where it is not a global property. */
export function globalValue(globals: Properties, name: string): string | undefined {
  for (const key in globals) if (key.length === name.length && keyOf(key) === keyOf(name)) return globals[key];
  return undefined;
}

export function hasAny(globals: Properties, names: readonly string[]): boolean {
  for (const key in globals) {
    for (const name of names) if (key.length === name.length && keyOf(key) === keyOf(name)) return true;
  }
  return false;
}

/** Reads `A=1;B=2;3`, where a piece without `=` continues the value before it. */
export function parseProperties(list: string, item: Item): Properties {
  if (BLANK_LIST.test(list)) return NO_PROPERTIES;
  const pairs: [string, string][] = [];
  for (const piece of entries(list)) {
    const equals = piece.indexOf('=');
    const last = pairs.at(-1);
    if (equals > 0) pairs.push([piece.slice(0, equals).trim(), escape(piece.slice(equals + 1).trim())]);
    else if (equals < 0 && last) last[1] += `;${escape(piece)}`;
    else {
      const message = `"${piece}" in the properties of this reference is not of the form Name=Value. Write Name=Value;Other=Value.`;
      throw new InputError(GRAPH.badPropertyList, message, item.position);
    }
  }
  return Object.fromEntries(pairs);
}
