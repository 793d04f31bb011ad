import { setImmediate as turn } from 'node:timers/promises';
import { prerequisites, type Stage, type Task } from '../../src/plan/task.js';
import type { BuildEvent } from '../../src/schedule/events.js';
import { failed, stoppedBy } from '../../src/schedule/outcomes.js';
import { Cancelled, type Runner, WouldDeadlock } from '../../src/schedule/runner.js';
import { schedule, type ScheduleOptions } from '../../src/schedule/scheduler.js';
import { task } from '../support/run-events.js';

type Edges = Record<string, string[]>;

export interface Plan extends Partial<Pick<ScheduleOptions, 'slots' | 'onFailure' | 'signal'>> {
  /** Every task, with those that must pass before it. */
  edges: Edges;
  /** What a task finds that it needs once it is working. */
  asks?: Edges;
  /** The stages of the root. By default, all tasks at once. */
  stages?: (Partial<Omit<Stage, 'tasks'>> & { names: string[] })[];
  failing?: string[];
  locks?: Record<string, string | undefined>;
  /** How many turns of the event loop a task works for; it is also the estimate. */
  turns?: Record<string, number>;
  onStart?: (name: string, signal: AbortSignal) => void;
  /** For a run that will throw. */
  log?: string[];
}

/** Runs a plan with a runner that only takes notes. In `log`, `+a` is where a starts to work and `-a` where it stops. */
export async function run(plan: Plan) {
  const { edges, asks = {}, failing = [], locks = {}, turns = {}, slots = 2, onFailure = 'default' } = plan;
  const tasks = new Map(Object.keys(edges).map((id) => [id, { ...task(id), id, stages: [] as Stage[] }]));
  const named = (names: string[]): Task[] => names.map((name) => tasks.get(name)!);
  for (const [name, each] of tasks) each.stages.push(prerequisites(named(edges[name])));
  const stages = (plan.stages ?? [{ names: [...tasks.keys()] }]).map(({ names, ...settings }) => ({
    ...prerequisites(named(names)),
    required: false,
    ...settings,
  }));

  const { log = [] } = plan;
  async function toil(id: string) {
    log.push(`+${id}`);
    for (let left = turns[id] ?? 1; left > 0; left--) await turn();
    log.push(`-${id}`);
  }
  const runner: Runner = {
    lockOf: ({ id }) => locks[id],
    run: ({ id }, context) =>
      context.work('', async () => {
        plan.onStart?.(id, context.signal);
        await toil(id);
        if (asks[id]?.length) {
          const stopped = await context.need(named(asks[id])).then(stoppedBy, (thrown) => {
            if (thrown instanceof WouldDeadlock) return failed(`${thrown.needed.id} needs it`, []);
            throw thrown;
          });
          if (stopped) return stopped;
          await toil(id);
        }
        if (context.signal.aborted) throw new Cancelled();
        return failing.includes(id) ? failed('it was to fail', []) : { status: 'ran', reason: '', diagnostics: [] };
      }),
  };

  const events: BuildEvent[] = [];
  const result = await schedule({ ...task('dirs.proj'), acts: false, stages }, runner, {
    slots,
    onFailure,
    signal: plan.signal ?? new AbortController().signal,
    listener: (event) => events.push(event),
    expectedMs: ({ id }) => turns[id],
  });
  const endings = result.finished.map(({ task: { id }, outcome: { status, blockedBy } }) => [
    id,
    blockedBy ? `${status} by ${blockedBy.id}` : status,
  ]);
  const started = events.flatMap((event) => (event.kind === 'started' ? event.task.id : []));
  return { ...result, log, started, statuses: Object.fromEntries(endings) as Record<string, string> };
}
