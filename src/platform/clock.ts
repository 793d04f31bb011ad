/** A clock that never jumps. `performance.now()` is the same, but loads several of Node's modules on first use. */
export function elapsedMs(): number {
  return process.uptime() * 1000;
}

/** A moment on both clocks: `time` is that of `Date.now()` and of files. */
export interface Moment {
  readonly time: number;
  readonly elapsed: number;
}

/** More than the two clocks drift apart by themselves. */
const JUMP_MS = 1000;

export function thisMoment(): Moment {
  return { time: Date.now(), elapsed: elapsedMs() };
}

/** If so, the times of files no longer tell which were written after `since`. */
export function clockWentBack(since: Moment, now: Moment = thisMoment()): boolean {
  return now.time - since.time < now.elapsed - since.elapsed - JUMP_MS;
}
