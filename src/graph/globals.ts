import { keyOf } from '../msbuild/letter-case.js';
import type { Properties } from '../msbuild/model.js';

export const NO_PROPERTIES: Properties = {};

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
  return names.some((name) => globalValue(globals, name) !== undefined);
}
