import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import type { Environment } from '../../platform/environment.js';
import { isInside } from '../../platform/paths.js';
import { Cancelled } from '../../schedule/runner.js';
import type { Sdk } from '../dotnet/sdk.js';
import type { ChannelSource, Launch } from './channel.js';
import { choose } from './choice.js';
import { compiledWorker } from './compile.js';
import { engineVariables, launchOf, packagesFolder } from './launch.js';
import type { Done, Order, SessionSettings } from './protocol.js';
import { type CallHandler, Worker } from './worker.js';

/** How long cancelled tasks get to clean up. */
const GRACE_MS = 2000;

/** `-v detailed` is for traverse's own reasons, which MSBuild's detailed log would bury. */
const MSBUILD_VERBOSITY: Readonly<Record<string, string>> = { detailed: 'normal', diagnostic: 'detailed' };

export interface PoolOptions {
  readonly sdk: Sdk;
  readonly env: Environment;
  readonly cwd: string;
  /** The top of the repository. */
  readonly root: string;
  readonly verbosity: string;
  readonly size: number;
  readonly source: () => Promise<ChannelSource>;
  /** Whether workers stay with this process for its next pool. */
  readonly keep: boolean;
}

export type BuildSettings = Pick<SessionSettings, 'warningsAsErrors' | 'warningsNotAsErrors' | 'warningsAsMessages'> & {
  /** The file that all workers' logs are joined into. */
  readonly binaryLog?: string;
  /** Added to the caller's environment. */
  readonly variables?: Environment;
};

export interface Placement {
  /** The worker that last ran an order with this key has the project in memory, and is preferred. */
  readonly key: string;
  /** Whether to wait for that worker, because another would run again what must run once. */
  readonly sticky?: boolean;
  readonly onCall?: CallHandler;
}

interface Origin {
  readonly source: ChannelSource;
  readonly launch: Launch;
  readonly folder: string;
}

/** Idle workers from earlier pools of this process, with their launches as text. */
const kept: { launch: string; worker: Worker }[] = [];

/** The MSBuild workers of one command. None is started, or even compiled, before an order needs it. */
export class WorkerPool {
  private readonly stopping = new AbortController();
  private readonly lastUsed = new Map<string, Worker>();
  private workers: Worker[] = [];
  private wakers: (() => void)[] = [];
  private origin?: Promise<Origin>;
  private settings: BuildSettings = {};
  private logFolder?: string;
  private sessions = 0;

  constructor(private readonly options: PoolOptions) {}

  get env(): Environment {
    return this.options.env;
  }

  /** Questions about the graph may have begun sessions already; the build gets new ones, with its own settings. */
  async configure(settings: BuildSettings): Promise<void> {
    this.settings = settings;
    if (!this.origin) return;
    const origin = await this.origin;
    await Promise.all(this.workers.map((worker) => worker.end()));
    for (const worker of this.workers) this.begin(worker, origin);
  }

  /** Rejects with `WorkerDied`, `Cancelled`, or an `InputError` if the worker cannot be compiled. */
  async run(order: Order, { key, sticky = false, onCall }: Placement): Promise<Done> {
    const origin = await (this.origin ??= this.prepare());
    for (;;) {
      if (this.stopping.signal.aborted) throw new Cancelled();
      this.workers = this.workers.filter((worker) => worker.alive);
      const choice = choose(this.workers, this.options.size, { order, sticky, preferred: this.lastUsed.get(key) });
      if (choice !== 'wait') {
        const worker = choice === 'start' ? this.start(origin) : choice;
        this.lastUsed.set(key, worker);
        return worker.run(order, onCall);
      }
      await new Promise<void>((wake) => this.wakers.push(wake));
    }
  }

  /** Asks running tasks to stop, and ends the workers that have not done so in time. */
  cancel(): void {
    this.stopping.abort();
    for (const worker of this.workers) worker.send({ op: 'cancel' });
    setTimeout(() => void this.kill(), GRACE_MS).unref();
    this.wake();
  }

  async kill(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.workers.map((worker) => worker.kill()));
  }

  /** Ends every session, and gives the fault if the binary log could not be written. */
  async close(): Promise<string | undefined> {
    // A cancelled engine is not trusted with another build.
    if (this.stopping.signal.aborted && !this.settings.binaryLog) await this.kill();
    const { binaryLog } = this.settings;
    const origin = await (binaryLog ? (this.origin ??= this.prepare()) : this.origin)?.catch(() => undefined);
    if (!origin) return undefined;
    if (binaryLog && !this.workers.some((worker) => worker.alive)) this.start(origin);
    const workers = this.workers.splice(0);
    const endings = await Promise.all(workers.map((worker) => worker.end()));
    const parts = endings.flatMap((ending) => ending?.binaryLogs ?? []);
    const fault = binaryLog && (await workers.find((worker) => worker.alive)?.mergeLogs(parts, binaryLog));
    await Promise.all(workers.map((worker, index) => this.dismiss(worker, endings[index]?.reusable, origin)));
    if (this.logFolder) rmSync(this.logFolder, { recursive: true, force: true });
    this.settings = {};
    return fault;
  }

  private async dismiss(worker: Worker, reusable: boolean | undefined, origin: Origin): Promise<void> {
    if (!reusable || this.stopping.signal.aborted) await worker.kill();
    else if (this.options.keep) kept.push({ launch: JSON.stringify(origin.launch), worker });
    else await worker.release();
  }

  private async prepare(): Promise<Origin> {
    const { sdk, env } = this.options;
    const { signal } = this.stopping;
    const compiling = compiledWorker(sdk, env, signal).catch((thrown: unknown) => {
      throw signal.aborted ? new Cancelled() : thrown;
    });
    const [source, folder] = await Promise.all([this.options.source(), compiling]);
    return { source, folder, launch: launchOf(sdk, folder, env) };
  }

  private start(origin: Origin): Worker {
    const launch = JSON.stringify(origin.launch);
    const index = kept.findIndex((each) => each.launch === launch && each.worker.alive);
    const onChange = (): void => this.wake();
    const worker =
      kept.splice(index, index < 0 ? 0 : 1)[0]?.worker ?? new Worker(origin.source, origin.launch, onChange);
    worker.reportTo(onChange);
    this.workers.push(worker);
    this.begin(worker, origin);
    return worker;
  }

  private begin(worker: Worker, origin: Origin): void {
    const { sdk, env, cwd, root, verbosity } = this.options;
    const { variables, ...settings } = this.settings;
    if (settings.binaryLog) this.logFolder ??= mkdtempSync(join(tmpdir(), 'traverse-log-'));
    // The cache's credentials are traverse's own, and would otherwise reach binary logs.
    const inherited = Object.entries({ ...env, ...variables }).filter(
      ([name]) => !/^TRAVERSE_REMOTE_(TOKEN|KEY)$/i.test(name),
    );
    // A repository that lies inside one of these changes all the same.
    const immutable = [sdk.root, sdk.folder, packagesFolder(env)].filter((folder) => !isInside(folder, root));
    worker.send({
      op: 'begin',
      ...settings,
      env: { ...Object.fromEntries(inherited), ...engineVariables(sdk, origin.folder) },
      cwd,
      verbosity: MSBUILD_VERBOSITY[verbosity] ?? verbosity,
      immutable: immutable.map((folder) => folder + sep),
      binaryLog: this.logFolder && join(this.logFolder, String(this.sessions++)),
    });
  }

  private wake(): void {
    for (const wake of this.wakers.splice(0)) wake();
  }
}
