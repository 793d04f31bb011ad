import { type Project, UnknownValue } from '../msbuild/model.js';

/** What the condition `'value' == 'true'` gives. */
export function isTrue(value: string): boolean {
  return /^(true|on|yes|!false|!off|!no)$/i.test(value);
}

/** What the condition `'value' == 'false'` gives. */
export function isFalse(value: string): boolean {
  return /^(false|off|no|!true|!on|!yes)$/i.test(value);
}

/** The entries of a list with semicolons, without blank ones. */
export function entries(list: string): string[] {
  if (!list) return [];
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
  return project.sdks.some((sdk) => sdk.toLowerCase() === name.toLowerCase());
}
