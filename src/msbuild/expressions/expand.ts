import { checkLength, locate } from '../faults.js';
import { evaluateItemList } from './item-functions.js';
import { findItemLists, METADATA_REFERENCE } from './item-lists.js';
import { expandProperties } from './properties.js';
import type { Scope } from './scope.js';

const SPECIAL = /[$@%\\]/;

/** Expands metadata, then properties, then item lists, as far as the scope has them. The result is escaped. */
export function expand(text: string, scope: Scope): string {
  if (!SPECIAL.test(text)) return text;
  try {
    return scope.host.files.adjust(expandItems(expandProperties(expandMetadata(text, scope), scope), scope));
  } catch (thrown) {
    throw locate(thrown, scope.site);
  }
}

/** The references inside a transform belong to the items of that list, and are left alone. */
export function expandMetadata(text: string, { metadata }: Pick<Scope, 'metadata'>): string {
  if (!metadata || !text.includes('%(')) return text;
  const lists = text.includes('@(') ? findItemLists(text) : [];
  let length = text.length;
  return text.replace(METADATA_REFERENCE, (whole, type: string | undefined, name: string, at: number) => {
    if (lists.some((list) => at > list.start && at < list.end)) return whole;
    const value = metadata(type?.toLowerCase(), name.toLowerCase()) ?? whole;
    checkLength((length += value.length));
    return value;
  });
}

function expandItems(text: string, scope: Scope): string {
  if (!scope.items || !text.includes('@(')) return text;
  let result = '';
  let at = 0;
  for (const list of findItemLists(text)) {
    const values = evaluateItemList(list, scope).map(({ value }) => value);
    checkLength(values.reduce((length, value) => length + value.length, result.length));
    result += text.slice(at, list.start) + values.join(';');
    at = list.end;
  }
  return result + text.slice(at);
}
