import type { ChannelListener } from '../worker/channel.js';
import type { ChildChannel } from '../worker/child.js';
import type { Borrow } from './protocol.js';

/** Bounds on the workers that wait for a build. Those that are lent are bounded by their build's `-m`. */
export interface ShelfLimits {
  readonly workers: number;
  readonly bytesEach: number;
  readonly bytesInAll: number;
}

export interface ShelfParts {
  start(request: Borrow, listener: ChannelListener): ChildChannel;
  /** The resident memory of each process, by id. */
  measure(): ReadonlyMap<number | undefined, number>;
  now(): number;
}

export interface Loan {
  send(line: string): void;
  giveBack(): void;
  kill(): Promise<void>;
}

interface Worker {
  readonly key: string;
  readonly channel: ChildChannel;
  borrower?: ChannelListener;
  lastUsed: number;
  /** When it was given back, and for how long it is kept from then. */
  shelved: number;
  idleMs: number;
}

/** Keeps workers warm between the builds that borrow them. */
export class Shelf {
  private readonly workers = new Set<Worker>();
  private readonly ending = new Set<Promise<void>>();
  private closed = false;
  private unmeasured = false;

  constructor(
    private readonly limits: ShelfLimits,
    private readonly parts: ShelfParts,
  ) {}

  get size(): number {
    return this.workers.size;
  }

  /** The worker that was used last is lent first: its code is compiled furthest. */
  lend(request: Borrow, borrower: ChannelListener): Loan {
    const key = keyOf(request);
    const worker = this.idle().find((each) => each.key === key) ?? this.start(key, request);
    worker.borrower = borrower;
    const ifHeld = (): boolean => worker.borrower === borrower;
    return {
      send: (line) => {
        if (!ifHeld()) return;
        worker.lastUsed = this.parts.now();
        worker.channel.send(line);
      },
      giveBack: () => {
        if (ifHeld()) this.shelve(worker, request.idleMs);
      },
      kill: async () => {
        if (ifHeld()) await this.end(worker, 'kill');
      },
    };
  }

  /** Ends the workers that have waited too long, or take too much memory. */
  trim(): void {
    const memory = this.unmeasured ? this.parts.measure() : undefined;
    this.unmeasured = false;
    let total = 0;
    for (const worker of this.idle()) {
      const bytes = memory?.get(worker.channel.pid) ?? 0;
      const fits = bytes <= this.limits.bytesEach && total + bytes <= this.limits.bytesInAll;
      // Either way, or a clock that is set back a year would keep it for a year.
      const waited = Math.abs(this.parts.now() - worker.shelved);
      if (fits && waited < worker.idleMs) total += bytes;
      else void this.end(worker, 'release');
    }
  }

  /** Ends the waiting workers now, and the others as they come back. */
  close(): void {
    this.closed = true;
    for (const worker of this.idle()) void this.end(worker, 'release');
  }

  /** Resolves when the workers that are being ended have exited. */
  async settled(): Promise<void> {
    await Promise.all(this.ending);
  }

  private idle(): Worker[] {
    return [...this.workers].filter((worker) => !worker.borrower).sort((a, b) => b.lastUsed - a.lastUsed);
  }

  private start(key: string, request: Borrow): Worker {
    const channel = this.parts.start(request, {
      line: (text) => worker.borrower?.line(text),
      exit: (detail) => {
        const { borrower } = worker;
        this.forget(worker);
        borrower?.exit(detail);
      },
    });
    const worker: Worker = { key, channel, lastUsed: this.parts.now(), shelved: 0, idleMs: 0 };
    this.workers.add(worker);
    return worker;
  }

  private shelve(worker: Worker, idleMs: number): void {
    worker.borrower = undefined;
    worker.shelved = this.parts.now();
    worker.idleMs = idleMs;
    this.unmeasured = true;
    for (const extra of this.idle().slice(this.closed ? 0 : this.limits.workers)) void this.end(extra, 'release');
  }

  private end(worker: Worker, how: 'release' | 'kill'): Promise<void> {
    this.forget(worker);
    const ended = worker.channel[how]().finally(() => this.ending.delete(ended));
    this.ending.add(ended);
    return ended;
  }

  private forget(worker: Worker): void {
    worker.borrower = undefined;
    this.workers.delete(worker);
  }
}

function keyOf({ launch, umask }: Borrow): string {
  return JSON.stringify([launch.command, launch.args, Object.entries(launch.env).sort(), umask]);
}
