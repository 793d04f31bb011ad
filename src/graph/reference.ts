import { GRAPH } from '../diagnostics/codes/graph.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { escape } from '../msbuild/escaping.js';
import type { Item, Properties } from '../msbuild/model.js';
import { changeGlobals, NO_PROPERTIES } from './globals.js';
import type { Edge } from './model.js';
import { entries } from './values.js';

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
