import type { Task } from '../../plan/task.js';
import type { PastTask, RunResult } from '../../schedule/events.js';
import { isIdle } from '../../schedule/outcomes.js';
import type { StateFolder } from './state-folder.js';

interface Stored {
  /** How long each task took when it last ran, by {@link keyOf}. */
  readonly durations: Record<string, number>;
  /** The last run in which anything happened. */
  readonly last: readonly PastTask[];
}

const NAME = 'history';

/** What earlier runs took: the order of the next, its time estimates and the graph page's timeline come from it. */
export class History {
  private stored?: Stored;

  constructor(private readonly state: StateFolder) {}

  expectedMs(task: Task): number | undefined {
    return task.question ? undefined : this.read().durations[keyOf(task)];
  }

  lastRun(): readonly PastTask[] {
    return this.read().last;
  }

  add({ finished, criticalPath }: RunResult): void {
    if (isIdle(finished)) return;
    const { durations } = this.read();
    for (const { task, outcome, ms } of finished) if (outcome.status === 'ran') durations[keyOf(task)] = ms;
    const critical = new Set(criticalPath);
    const last = finished.map((each): PastTask => {
      const { task, outcome, start, ms, lane } = each;
      const framework = task.node.kind === 'project' ? task.node.framework : undefined;
      const { status, reason } = outcome;
      return {
        project: task.node.path,
        framework,
        verb: task.verb,
        status,
        reason,
        start,
        ms,
        lane,
        critical: critical.has(each),
      };
    });
    this.state.write(NAME, (this.stored = { durations, last }));
    this.state.prune();
  }

  private read(): Stored {
    return (this.stored ??= (this.state.read(NAME) as Stored | undefined) ?? { durations: {}, last: [] });
  }
}

/** Other properties hardly change how long a task takes. */
function keyOf({ node, verb }: Task): string {
  return `${verb} ${node.path} ${node.globals.TargetFramework ?? ''}`;
}
