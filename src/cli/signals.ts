import { elapsedMs } from '../platform/clock.js';
import type { StopSignals } from '../workspace/model.js';

export const INTERRUPTED = 130;

/** How long after the second signal the process leaves, whatever its tasks do. */
const LAST_WAIT_MS = 2000;
/** One Ctrl-C can arrive twice: from the terminal, and passed on by `npm run` or `timeout`. */
const ECHO_MS = 50;

let stop = (): void => process.exit(INTERRUPTED);

/** Until a command asks for {@link stopSignals}, a signal ends the process at once. SIGBREAK is Windows' Ctrl-Break. */
export function listenForSignals(): void {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.on(name, () => stop());
}

/** For a command with children to end: the first signal cancels, the second kills. */
export function stopSignals(): StopSignals {
  const [cancel, kill] = [new AbortController(), new AbortController()];
  let cancelledAt = 0;
  stop = (): void => {
    if (!cancel.signal.aborted) {
      cancel.abort();
      cancelledAt = elapsedMs();
      return;
    }
    if (elapsedMs() - cancelledAt < ECHO_MS) return;
    kill.abort();
    void import('../platform/process.js').then(({ endAllTrees }) => endAllTrees());
    setTimeout(() => process.exit(INTERRUPTED), LAST_WAIT_MS);
  };
  return { cancel: cancel.signal, kill: kill.signal };
}

/** For a run that the process's signals do not concern. */
export function ownSignals(cancel: AbortSignal = new AbortController().signal): StopSignals {
  return { cancel, kill: new AbortController().signal };
}
