import type { StopSignals } from '../workspace/model.js';

export const INTERRUPTED = 130;

/** How long after the second signal the process leaves, whatever its tasks do. */
const LAST_WAIT_MS = 2000;

let stop = (): void => process.exit(INTERRUPTED);

/** Until a command asks for {@link stopSignals}, a signal ends the process at once. */
export function listenForSignals(): void {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => stop());
}

/** For a command with children to end: the first signal cancels, the second kills. */
export function stopSignals(): StopSignals {
  const [cancel, kill] = [new AbortController(), new AbortController()];
  stop = (): void => {
    if (!cancel.signal.aborted) return cancel.abort();
    kill.abort();
    void import('../platform/process.js').then(({ endAllTrees }) => endAllTrees());
    setTimeout(() => process.exit(INTERRUPTED), LAST_WAIT_MS);
  };
  return { cancel: cancel.signal, kill: kill.signal };
}
