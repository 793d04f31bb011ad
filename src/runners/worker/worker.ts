import type { Channel, ChannelSource, Launch } from './channel.js';
import type { Call, Done, Ended, FromWorker, Order, Reply, ToWorker } from './protocol.js';

/** Gives a reply for each project of a call. It calls `park` before it waits for other work. */
export type CallHandler = (call: Call, park: () => void) => Promise<readonly Reply[]>;

export class WorkerDied extends Error {}

interface Job {
  readonly path: string;
  readonly onCall?: CallHandler;
  readonly resolve: (done: Done) => void;
  readonly reject: (fault: unknown) => void;
  parked: boolean;
  /** Ends when the call that is being answered does. */
  answering?: Promise<void>;
}

/** An evaluated project takes several megabytes. */
const MOST_LEFTOVERS = 60;

/** One worker process. It works on one job at a time; others may be parked in it, waiting for tasks elsewhere. */
export class Worker {
  private readonly channel: Promise<Channel>;
  private readonly jobs = new Map<number, Job>();
  private lastId = 0;
  private keepsAll = false;
  /** The finished jobs that the engine could not let go of: it does so only when it has no job and is not pinned. */
  private leftovers = 0;
  private awaited?: (message: FromWorker | undefined) => void;
  private death?: WorkerDied;

  constructor(
    source: ChannelSource,
    launch: Launch,
    /** Told whenever this worker may have become free. */
    private onChange: () => void,
  ) {
    this.channel = source.open(launch, { line: (text) => this.receive(text), exit: (detail) => this.die(detail) });
    this.channel.catch((thrown: Error) => this.die(thrown.message));
  }

  get alive(): boolean {
    return !this.death;
  }

  get busy(): boolean {
    return [...this.jobs.values()].some((job) => !job.parked);
  }

  /** Whether it has run an order that makes it keep every project until the session ends. */
  get pinned(): boolean {
    return this.keepsAll;
  }

  /** Whether more projects would make it grow without bound. */
  get full(): boolean {
    return this.leftovers >= MOST_LEFTOVERS;
  }

  /** Two jobs of one project in one engine could wait for each other's targets. */
  holds(path: string): boolean {
    return [...this.jobs.values()].some((job) => job.path === path);
  }

  /** Hands the worker to another pool. */
  reportTo(onChange: () => void): void {
    this.onChange = onChange;
  }

  send(message: ToWorker): void {
    const line = JSON.stringify(message);
    if (!this.death) void this.channel.then((channel) => channel.send(line), ignore);
  }

  run({ items = [], ...order }: Order, onCall?: CallHandler): Promise<Done> {
    return new Promise((resolve, reject) => {
      if (this.death) return reject(this.death);
      this.keepsAll ||= order.keep === 'always';
      this.jobs.set(++this.lastId, { path: order.path, onCall, resolve, reject, parked: false });
      for (const batch of items) this.send({ op: 'items', ...batch });
      this.send({ op: 'run', id: this.lastId, ...order });
    });
  }

  /** Ends the session. Nothing where the worker has died. */
  async end(): Promise<Ended | undefined> {
    const answer = await this.exchange({ op: 'end' });
    this.keepsAll = false;
    this.leftovers = 0;
    return answer?.op === 'ended' ? answer : undefined;
  }

  /** Gives the fault, if there was one. */
  async mergeLogs(parts: readonly string[], file: string): Promise<string | undefined> {
    const answer = await this.exchange({ op: 'merge', parts, file });
    return answer?.op === 'merged' ? answer.fault : this.death?.message;
  }

  async release(): Promise<void> {
    await this.channel.then((channel) => channel.release(), ignore);
  }

  async kill(): Promise<void> {
    this.die('it was stopped');
    await this.channel.then((channel) => channel.kill(), ignore);
  }

  private exchange(message: ToWorker): Promise<FromWorker | undefined> {
    return new Promise((resolve) => {
      if (this.death) return resolve(undefined);
      this.awaited = resolve;
      this.send(message);
    });
  }

  private receive(line: string): void {
    const message = parse(line);
    if (!message) return;
    if (message.op !== 'call' && message.op !== 'done') return this.awaited?.(message);
    const job = this.jobs.get(message.id);
    if (!job) return;
    if (message.op === 'call') {
      job.answering = this.answer(message.id, job, message);
      return;
    }
    this.jobs.delete(message.id);
    this.leftovers = this.keepsAll || this.jobs.size ? this.leftovers + 1 : 0;
    job.resolve(message);
    this.onChange();
  }

  private async answer(id: number, job: Job, call: Call): Promise<void> {
    const park = (): void => {
      if (job.parked) return;
      job.parked = true;
      this.send({ op: 'reply', id, park: true });
      this.onChange();
    };
    try {
      const replies = (await job.onCall?.(call, park)) ?? [];
      job.parked = false;
      this.send({ op: 'reply', id, replies });
    } catch (thrown) {
      job.reject(thrown);
      void this.kill();
    }
  }

  private die(detail: string): void {
    if (this.death) return;
    const death = (this.death = new WorkerDied(detail));
    // A job that waits for other tasks has given up its slot, and must have it back before it can end.
    for (const job of this.jobs.values()) void Promise.resolve(job.answering).then(() => job.reject(death));
    this.jobs.clear();
    this.awaited?.(undefined);
    this.onChange();
  }
}

/** Native code in a task can write to the worker's standard output, so a line may be no message, or only end in one. */
function parse(line: string): FromWorker | undefined {
  const start = line.indexOf('{"');
  try {
    return start < 0 ? undefined : (JSON.parse(line.slice(start)) as FromWorker);
  } catch {
    return undefined;
  }
}

/** A channel that failed to open has been reported as the worker's death. */
function ignore(): void {}
