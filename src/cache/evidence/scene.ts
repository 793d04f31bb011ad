import type { Task } from '../../plan/task.js';
import type { Observed } from '../../runners/worker/protocol.js';
import type { Activity } from './activity.js';
import type { Layout } from './layout.js';
import type { Needed } from './needed.js';

/** A run in MSBuild, as each part of its record is read from it. */
export interface Scene {
  readonly task: Task;
  readonly observed: Observed;
  /** When the task began, as `Date.now()` counts. */
  readonly start: number;
  readonly layout: Layout;
  readonly activity: Activity;
  readonly needed: Needed;
}
