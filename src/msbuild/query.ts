import { WELL_KNOWN } from './items/well-known.js';
import type { Item, Project } from './model.js';

/** What `-getProperty` and `-getItem` ask for. */
export interface Query {
  readonly properties: readonly string[];
  readonly items: readonly string[];
}

/** What `dotnet msbuild` prints for a query, without the last line break. Throws `UnknownValue`. */
export function answer(project: Project, { properties, items }: Query, alwaysJson = false): string {
  const [only] = properties;
  if (only !== undefined && properties.length === 1 && !items.length && !alwaysJson) return project.property(only);
  const table = <T>(names: readonly string[], valueOf: (name: string) => T): Record<string, T> | undefined =>
    names.length ? Object.fromEntries(names.map((name) => [name, valueOf(name)])) : undefined;
  return toJson({
    Properties: table(properties, (name) => project.property(name)),
    Items: table(items, (type) => project.items(type).map(describe)),
  });
}

function describe(item: Item): Record<string, string> {
  const names = [...item.metadataNames(), ...WELL_KNOWN];
  return { Identity: item.include, ...Object.fromEntries(names.map((name) => [name, item.metadata(name)])) };
}

/** .NET escapes whatever is not ASCII or has a meaning in HTML. */
function toJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(/\\u\w{4}|\\.|[<>&'+`\x7f-\uffff]/g, (token) => {
    if (token.startsWith('\\u')) return `\\u${token.slice(2).toUpperCase()}`;
    if (token.startsWith('\\') && token !== '\\"') return token;
    return `\\u${token
      .charCodeAt(token.length - 1)
      .toString(16)
      .toUpperCase()
      .padStart(4, '0')}`;
  });
}
