import type { Colors } from 'picocolors/types.js';
import type { BuildEvent } from '../../schedule/events.js';
import type { Output } from '../terminal.js';
import type { frame } from './frame.js';
import { Progress } from './progress.js';

const FRAME_MS = 100;
/** Erasing all of a line also makes the terminal forget that a resize had wrapped it. */
const ERASE_LINE = '\x1b[2K';
const ERASE_BELOW = '\x1b[J';
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

/**
 * What is running, redrawn below the log.
 *
 * Between writes the cursor rests on an empty line above the view, not below it, and no terminal mode stays changed.
 * So erasing never counts lines, which a resize rewraps, and even a kill leaves the terminal in order. The redraw
 * libraries count lines, and leave debris when a window narrows.
 */
export class LiveView {
  private readonly progress = new Progress();
  private readonly since = performance.now();
  private timer: NodeJS.Timeout | undefined;
  private render: typeof frame | undefined;
  private lines: readonly string[] = [];
  private stopped = false;
  private readonly onExit = (): void => this.stop();

  constructor(
    private readonly output: Output,
    private readonly colors: Colors,
  ) {}

  handle(event: BuildEvent): void {
    this.progress.handle(event, performance.now());
    if (event.kind === 'ended') this.stop();
    // Only real work starts a task, so a build with nothing to do never gets here.
    if (event.kind === 'started' && !this.timer && !this.stopped) {
      this.timer = setInterval(() => void this.refresh(), FRAME_MS).unref();
      process.once('exit', this.onExit);
    }
  }

  /** Puts whole lines above the view. */
  write(text: string): void {
    this.output.write(this.lines.length ? `\r${ERASE_BELOW}${text}${this.drawing()}` : text);
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.timer);
    process.off('exit', this.onExit);
    if (this.lines.length) this.output.write(`\r${ERASE_BELOW}`);
    this.lines = [];
  }

  private async refresh(): Promise<void> {
    this.render ??= (await import('./frame.js')).frame;
    if (this.stopped) return;
    const now = performance.now();
    const size = { columns: this.output.columns || 80, rows: this.output.rows || 24 };
    this.lines = this.render(this.progress, { ...size, now, elapsedMs: now - this.since, colors: this.colors });
    this.output.write(this.drawing());
  }

  /** Wrapping is off meanwhile, for the window may have narrowed since the lines were cut. */
  private drawing(): string {
    const body = this.lines.map((line) => `\n${ERASE_LINE}${line}`).join('');
    return `\r${WRAP_OFF}${ERASE_LINE}${body}${ERASE_BELOW}${WRAP_ON}\x1b[${this.lines.length}A\r`;
  }
}
