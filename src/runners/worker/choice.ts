import type { Order } from './protocol.js';
import type { Worker } from './worker.js';

type Candidate = Pick<Worker, 'busy' | 'pinned' | 'full' | 'holds'>;

interface Wish<W> {
  readonly order: Pick<Order, 'path' | 'keep'>;
  /** The worker that has the project in memory. */
  readonly preferred?: W;
  /** Whether to wait for that one. */
  readonly sticky: boolean;
}

/**
 * Which of the living workers takes an order. A full one is passed over, and does not count toward `size`. Orders that
 * pin a worker go to those that are pinned already, so that no more than `size` of them come to be.
 */
export function choose<W extends Candidate>(
  workers: readonly W[],
  size: number,
  { order, preferred, sticky }: Wish<W>,
): W | 'start' | 'wait' {
  const isFree = (worker: W): boolean => !worker.busy && !worker.holds(order.path);
  if (preferred && workers.includes(preferred)) {
    if (isFree(preferred) && (sticky || !preferred.full)) return preferred;
    if (sticky && preferred.busy) return 'wait';
  }
  const among = (some: readonly W[]): W | 'start' | 'wait' =>
    // Waiting helps only while one of them works: a parked job may be waiting for this very order.
    some.find(isFree) ?? (some.length >= size && some.some(({ busy }) => busy) ? 'wait' : 'start');
  const chosen = order.keep === 'always' ? among(workers.filter(({ pinned }) => pinned)) : 'start';
  return chosen === 'start' ? among(workers.filter(({ full }) => !full)) : chosen;
}
