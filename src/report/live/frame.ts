import { stripVTControlCharacters } from 'node:util';
import truncate from 'cli-truncate';
import type { Colors } from 'picocolors/types.js';
import { formatDuration } from '../phrases.js';
import { taskName } from '../task-wording.js';
import type { Progress, RunningTask } from './progress.js';

const MAX_TASK_LINES = 12;
const BAR_CELLS = 24;
const MIN_COLUMNS_FOR_BAR = 50;

export interface FrameOptions {
  readonly columns: number;
  readonly rows: number;
  readonly now: number;
  readonly elapsedMs: number;
  readonly colors: Colors;
}

function oneLine(text: string): string {
  return stripVTControlCharacters(text).replace(/\p{Cc}+/gu, ' ');
}

/** Always in seconds: milliseconds would only flicker. */
function clock(ms: number): string {
  return ms < 1000 ? `${(ms / 1000).toFixed(1)} s` : formatDuration(ms);
}

function statusLine(progress: Progress, { columns, now, elapsedMs, colors }: FrameOptions): string {
  const { done, total, failed } = progress;
  const cells = Math.min(BAR_CELLS, Math.floor(columns / 5));
  const filled = Math.floor((cells * done) / Math.max(total, 1));
  const bar = (failed ? colors.red : colors.green)('━'.repeat(filled)) + colors.dim('─'.repeat(cells - filled));
  const secondsLeft = Math.round(progress.remainingMs(now) / 1000);
  const left = secondsLeft < 60 ? `${secondsLeft} s` : `${Math.round(secondsLeft / 60)} min`;
  return [
    columns >= MIN_COLUMNS_FOR_BAR && bar,
    colors.bold(`${done}/${total} done`),
    failed > 0 && colors.red(`${failed} failed`),
    clock(elapsedMs),
    secondsLeft > 0 && colors.dim(`about ${left} left`),
  ]
    .filter(Boolean)
    .join('  ');
}

/** The time comes first and the reason last, so that a narrow window cuts what matters least. */
function taskLine({ task, reason, since }: RunningTask, { now, colors }: FrameOptions): string {
  const time = clock(now - since).padStart(8);
  return `${time}  ${colors.cyan(oneLine(task.verb))} ${oneLine(taskName(task))}  ${colors.dim(oneLine(reason))}`;
}

/** The lines of the live view, each narrower than the window and together shorter than it. */
export function frame(progress: Progress, options: FrameOptions): string[] {
  const running = [...progress.running.values()];
  const room = Math.max(0, Math.min(MAX_TASK_LINES, options.rows - 3));
  const shown = running.length > room ? running.slice(0, Math.max(0, room - 1)) : running;
  const hidden = running.length - shown.length;
  return [
    statusLine(progress, options),
    ...shown.map((task) => taskLine(task, options)),
    ...(hidden > 0 && room > 0 ? [options.colors.dim(`          and ${hidden} more`)] : []),
  ].map((line) => truncate(line, Math.max(1, options.columns - 1)));
}
