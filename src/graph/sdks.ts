import { keyOf } from '../msbuild/letter-case.js';
import type { Project } from '../msbuild/model.js';

export function usesTraversalSdk(project: Project): boolean {
  return usesSdk(project, 'Microsoft.Build.Traversal');
}

export function usesSdk(project: Project, name: string): boolean {
  return project.sdks.some((sdk) => sdk.length === name.length && keyOf(sdk) === keyOf(name));
}
