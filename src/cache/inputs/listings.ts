import { matchesName } from '../../msbuild/globs/pattern.js';
import { isAside } from '../../platform/files.js';
import type { EntryKind } from '../../runners/worker/protocol.js';
import type { Entry } from '../disk.js';
import { STATE_FOLDER } from '../state/state-folder.js';

/** Which entries of a folder count. */
export interface Filter {
  readonly kind: EntryKind;
  /** With `*` and `?`. */
  readonly pattern: string;
  /** Names that the task itself makes. */
  readonly ignored: readonly string[];
}

/** Folders of tools, which change all the time and which the SDK's globs leave out. */
export const TOOL_FOLDERS: readonly string[] = ['.git', '.vs', '.idea', STATE_FOLDER];

/** No name holds a slash. */
export const SEPARATOR = '/';

export function filterText({ kind, pattern, ignored }: Filter): string {
  return [kind, pattern, ...ignored].join(SEPARATOR);
}

export function parseFilter(text: string): Filter {
  const [kind, pattern = '*', ...ignored] = text.split(SEPARATOR);
  return { kind: kind as EntryKind, pattern, ignored };
}

export function listingValue(entries: readonly Entry[], { kind, pattern, ignored }: Filter): string {
  const matches = matcherOf(pattern);
  return entries
    .filter(({ folder }) => kind === 'any' || folder === (kind === 'folder'))
    .filter(({ name }) => matches(name) && !ignored.includes(name) && !TOOL_FOLDERS.includes(name) && !isAside(name))
    .map(({ name, folder }) => (folder ? `${name}\\` : name))
    .sort()
    .join(SEPARATOR);
}

function matcherOf(pattern: string): (name: string) => boolean {
  if (pattern === '*' || pattern === '*.*') return () => true;
  return (name) => matchesName(pattern.toLowerCase(), name.toLowerCase());
}
