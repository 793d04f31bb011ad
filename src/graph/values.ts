import { toBoolean } from '../msbuild/conditions/compare.js';
import { keyOf } from '../msbuild/keys.js';
import { type Project, UnknownValue } from '../msbuild/model.js';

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

/** For a value that only refines an answer, and so is not worth starting MSBuild for. */
export function ifKnown<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof UnknownValue) return undefined;
    throw thrown;
  }
}

export function usesTraversalSdk(project: Project): boolean {
  return usesSdk(project, 'Microsoft.Build.Traversal');
}

export function usesSdk(project: Project, name: string): boolean {
  return project.sdks.some((sdk) => sdk.length === name.length && keyOf(sdk) === keyOf(name));
}
