import { expect } from 'vitest';
import { processTable } from '../../src/platform/process-table.js';

/** Those of the processes that still run. One that has exited and only waits to be reaped does not. */
export function alive(pids: number[]) {
  return processTable()
    .map((row) => row.pid)
    .filter((pid) => pids.includes(pid));
}

/** Polls a value, with room for a busy machine. */
export function eventually<T>(read: () => T) {
  return expect.poll(read, { timeout: 60_000, interval: 25 });
}
