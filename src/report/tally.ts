import type { Task } from '../plan/task.js';
import type { Finished, Status, TestCase } from '../schedule/events.js';

/** When several tasks stand for one project, the first of these that any of them has is the project's. */
export const STATUS_PRECEDENCE: readonly Status[] = [
  'failed',
  'blocked',
  'ran',
  'cached',
  'refreshed',
  'up-to-date',
  'skipped',
];

export function outranks(status: Status, other: Status | undefined): boolean {
  return other === undefined || STATUS_PRECEDENCE.indexOf(status) < STATUS_PRECEDENCE.indexOf(other);
}

/** False for the restore and for a traversal's own hooks. */
export function isProjectTask(task: Task): boolean {
  return task.verb !== 'restore' && task.node.kind !== 'traversal';
}

export type TestCounts = Record<TestCase['outcome'], number>;

export function countTests(finished: readonly Finished[]): TestCounts {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { outcome } of finished) for (const test of outcome.tests ?? []) counts[test.outcome]++;
  return counts;
}
