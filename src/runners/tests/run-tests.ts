import { isTrue } from '../../graph/values.js';
import type { TestRequest, TestRun } from './request.js';

export function isTestProject({ IsTestProject, IsTestingPlatformApplication }: TestRequest['properties']): boolean {
  return isTrue(IsTestProject) || isTrue(IsTestingPlatformApplication);
}

/** Runs one built framework of one test project. The runners are loaded here, so that a build does not pay for them. */
export async function runTests(request: TestRequest, signal: AbortSignal): Promise<TestRun> {
  const { judgeTests } = await import('./verdict.js');
  return judgeTests(request, signal);
}
