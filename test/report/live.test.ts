import picocolors from 'picocolors';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Task } from '../../src/plan/task.js';
import { frame } from '../../src/report/live/frame.js';
import { Progress } from '../../src/report/live/progress.js';
import { finished, reportersFor, task } from '../support/run-events.js';

const colors = picocolors.createColors(false);

function progressOf(tasks: Task[], running: Task[], expected = 4000) {
  const progress = new Progress();
  progress.handle({ kind: 'planned', tasks, expectedMs: new Map(tasks.map(({ id }) => [id, expected])), slots: 2 }, 0);
  for (const each of running) progress.handle({ kind: 'started', task: each, reason: 'A.cs\nchanged' }, 0);
  return progress;
}

test('a frame shows what runs and for how long, done out of total, and the time left', () => {
  const tasks = ['A', 'B', 'C', 'D'].map((name) => task(name));
  const progress = progressOf(tasks, tasks.slice(0, 2));
  progress.handle({ kind: 'finished', ...finished(tasks[0]!, 'failed') }, 0);
  expect(frame(progress, { columns: 60, rows: 24, now: 2000, elapsedMs: 2500, colors })).toEqual([
    '━━━─────────  1/4 done  1 failed  2.5 s  about 5 s left',
    '   2.0 s  build B  A.cs changed',
  ]);
});

test('more slots do not shorten a chain', () => {
  const core = task('Core');
  expect(progressOf([core, task('App', 'build', undefined, [core])], []).remainingMs(0)).toBe(8000);
});

test('a frame fits a small window, wide characters too', () => {
  const tasks = Array.from({ length: 9 }, (_, at) => task(`日本語のプロジェクト${at}`));
  expect(frame(progressOf(tasks, tasks, 0), { columns: 24, rows: 6, now: 0, elapsedMs: 0, colors })).toEqual([
    '0/9 done  0.0 s',
    '   0.0 s  build 日本語…',
    '   0.0 s  build 日本語…',
    '          and 7 more',
  ]);
});

test('a build with nothing to do starts no timer and draws nothing', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { listener, close, seen } = reportersFor({ stdout: { isTTY: true, write: () => 0 } });
  listener({ kind: 'planned', tasks: [task('A')], expectedMs: new Map(), slots: 2 });
  listener({ kind: 'finished', ...finished(task('A'), 'up-to-date') });
  expect(vi.getTimerCount()).toBe(0);
  listener({ kind: 'started', task: task('B'), reason: '' });
  expect(vi.getTimerCount()).toBe(1);
  close();
  expect([vi.getTimerCount(), seen.stdout]).toEqual([0, '']);
});
