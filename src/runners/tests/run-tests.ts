import type { TestRequest, TestRun } from './request.js';

export function isTestProject(properties: TestRequest['properties']): boolean {
  return [properties.IsTestProject, properties.IsTestingPlatformApplication].some((value) =>
    /^true$/i.test(value ?? ''),
  );
}

export function runTests(request: TestRequest, signal: AbortSignal): Promise<TestRun> {
  signal.throwIfAborted();
  return Promise.reject(new Error(`No test runner for ${request.project} yet.`));
}
