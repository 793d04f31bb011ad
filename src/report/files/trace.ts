import type { Finished } from '../../schedule/events.js';
import { taskName, taskPath } from '../task-wording.js';
import type { RunRecord } from './run-record.js';

const PROCESS = 1;

function metadata(name: string, tid: number, value: string): object {
  return { name, ph: 'M', pid: PROCESS, tid, args: { name: value } };
}

/** Perfetto drops a slice that overlaps another on its track without nesting in it, so such a one moves to a free track. */
function assignTracks(finished: readonly Finished[]): Map<Finished, number> {
  const busyUntil: number[] = [];
  const tracks = new Map<Finished, number>();
  for (const each of finished.toSorted((a, b) => a.start - b.start)) {
    let track = each.lane;
    if ((busyUntil[track] ?? 0) > each.start) for (track = 0; (busyUntil[track] ?? 0) > each.start;) track++;
    busyUntil[track] = each.start + each.ms;
    tracks.set(each, track);
  }
  return tracks;
}

/** The Trace Event format, which Perfetto and chrome://tracing open. Its times are microseconds. */
export function traceReport(run: RunRecord, cwd: string): string {
  const critical = new Set(run.criticalPath.map(({ task }) => task.id));
  const tracks = assignTracks(run.finished.filter(({ outcome }) => outcome.status !== 'blocked'));
  const slices = [...tracks].map(([{ task, outcome, start, ms }, track]) => ({
    name: `${task.verb} ${taskName(task)}`,
    cat: task.verb,
    ph: 'X',
    pid: PROCESS,
    tid: track + 1,
    ts: Math.round(start * 1000),
    dur: Math.round((start + ms) * 1000) - Math.round(start * 1000),
    args: {
      project: taskPath(task, cwd),
      status: outcome.status,
      reason: outcome.reason,
      critical: critical.has(task.id),
    },
  }));
  const traceEvents = [
    metadata('process_name', 0, `traverse ${run.verb}`),
    ...[...new Set(tracks.values())].map((track) => metadata('thread_name', track + 1, `slot ${track + 1}`)),
    ...slices,
  ];
  return `${JSON.stringify({ displayTimeUnit: 'ms', traceEvents })}\n`;
}
