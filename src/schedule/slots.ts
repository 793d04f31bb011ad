interface Waiter {
  readonly priority: number;
  readonly grant: (lane: number) => void;
}

/** The ready queue: hands out a fixed number of lanes, to the highest priority first. */
export class Slots {
  private readonly free: number[];
  /** Sorted, so that the next to be served is last. */
  private readonly waiting: Waiter[] = [];
  private serving = false;

  constructor(count: number) {
    this.free = Array.from({ length: count }, (_, index) => count - 1 - index);
  }

  take(priority: number): Promise<number> {
    return new Promise((grant) => {
      let low = 0;
      for (let high = this.waiting.length; low < high;) {
        const middle = (low + high) >> 1;
        if ((this.waiting[middle]?.priority ?? 0) < priority) low = middle + 1;
        else high = middle;
      }
      this.waiting.splice(low, 0, { priority, grant });
      this.serveSoon();
    });
  }

  give(lane: number): void {
    this.free.push(lane);
    this.serveSoon();
  }

  /** Not at once: all that the last event made ready must get the chance to queue, or priority would mean little. */
  private serveSoon(): void {
    if (this.serving) return;
    this.serving = true;
    setImmediate(() => {
      this.serving = false;
      while (this.free.length && this.waiting.length) this.waiting.pop()?.grant(this.free.pop() ?? 0);
    });
  }
}

/** Named locks, each granted in the order asked for. */
export class Locks {
  private readonly queues = new Map<string, (() => void)[]>();

  /** Gives no promise where there is no wait. */
  take(name: string): Promise<void> | undefined {
    const queue = this.queues.get(name);
    if (queue) return new Promise((grant) => queue.push(grant));
    this.queues.set(name, []);
    return undefined;
  }

  give(name: string): void {
    const next = this.queues.get(name)?.shift();
    if (next) next();
    else this.queues.delete(name);
  }
}
