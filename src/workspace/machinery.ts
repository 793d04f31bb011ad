import { CachingBuilder } from '../cache/caching-builder.js';
import { Copies } from '../cache/copies.js';
import { Disk } from '../cache/disk.js';
import type { OutputCache } from '../cache/entries/output-cache.js';
import { Recorder } from '../cache/evidence/recorder.js';
import { Inputs } from '../cache/inputs/inputs.js';
import { Ledger } from '../cache/ledger.js';
import type { Memory } from '../cache/memory.js';
import { Places } from '../cache/places.js';
import { Reviewer } from '../cache/review.js';
import { History } from '../cache/state/history.js';
import { StateFolder } from '../cache/state/state-folder.js';
import { Vault } from '../cache/state/vault.js';
import type { Store, Warn } from '../cache/stores/store.js';
import type { Oracle } from '../msbuild/model.js';
import type { Environment } from '../platform/environment.js';
import { packageVersion } from '../platform/package.js';
import type { Catalogue } from '../runners/catalogue.js';
import { findSdk, type Sdk } from '../runners/dotnet/sdk.js';
import { MSBuildBuilder } from '../runners/msbuild.js';
import { BuilderOracle } from '../runners/oracle.js';
import { WorkerPool } from '../runners/worker/pool.js';
import type { WorkspaceOptions } from './model.js';

/** What a command needs once it goes beyond reading the graph: an SDK, workers, stored state and caches. */
export class Machinery {
  readonly sdk: Sdk;
  readonly pool: WorkerPool;
  readonly state: StateFolder;
  readonly history: History;
  readonly oracle: Oracle;
  /** What was read in order to tell whether the oracle's earlier answers stand. */
  readonly oracleInputs: Inputs;
  private readonly vault: Vault;
  private readonly places: Places;
  private readonly stores: Store[] = [];

  /** Throws an `InputError` where there is no fitting SDK. */
  constructor(
    private readonly options: WorkspaceOptions,
    root: string,
    private readonly warn: Warn,
  ) {
    const { cwd, env, slots, verbosity, daemon, portable, keepWorkers = false } = options;
    this.sdk = findSdk(cwd, env);
    this.vault = Vault.of(env);
    this.state = new StateFolder(root, this.vault, warn);
    this.history = new History(this.state);
    this.places = new Places(root, this.sdk, env, portable);
    const source = daemon
      ? async () => (await import('../runners/daemon/client.js')).daemonWorkers(env)
      : async () => (await import('../runners/worker/child.js')).childWorkers();
    this.pool = new WorkerPool({ sdk: this.sdk, env, cwd, root, verbosity, size: slots, source, keep: keepWorkers });
    const memory = this.memory();
    this.oracleInputs = memory.inputs;
    this.oracle = new BuilderOracle(new CachingBuilder(new MSBuildBuilder(this.pool), memory, { dryRun: false }), env);
  }

  /** What is remembered of tasks. Without a catalogue it serves questions about the graph, which are not cached. */
  memory(catalogue?: Catalogue, warnings = ''): Memory {
    const { places, state } = this;
    const disk = new Disk();
    const sdk = `${this.sdk.version} ${places.abstract(this.sdk.root)}`;
    const inputs = new Inputs(disk, places, this.options.env, {
      sdk,
      traverse: packageVersion(),
      warnings,
      location: places.root,
      start: places.abstract(this.options.cwd),
    });
    const ledger = new Ledger(inputs, catalogue);
    const copier = new Copies(disk, places);
    const reviewer = new Reviewer(inputs, ledger);
    let opened: Promise<OutputCache> | undefined;
    const cache = catalogue && (() => (opened ??= this.openCache(inputs, reviewer, catalogue)));
    return { inputs, state, ledger, reviewer, recorder: new Recorder(inputs, ledger, copier), copier, cache };
  }

  /** Waits for uploads. The signal cuts that short. */
  async closeStores(signal: AbortSignal): Promise<void> {
    await Promise.all(this.stores.splice(0).map((store) => store.close(signal)));
  }

  private async openCache(inputs: Inputs, reviewer: Reviewer, { loader }: Catalogue): Promise<OutputCache> {
    const [{ OutputCache }, { openStore }] = await Promise.all([
      import('../cache/entries/output-cache.js'),
      import('../cache/stores/stores.js'),
    ]);
    const { env } = this.options;
    const shared = openStore(env, this.warn);
    const local = env.TRAVERSE_REMOTE_URL ? openStore({ ...env, TRAVERSE_REMOTE_URL: undefined }, this.warn) : shared;
    this.stores.push(...new Set([shared, local]));
    return new OutputCache({ shared, local, vault: this.vault }, inputs, reviewer, loader);
  }
}

/** For commands that only show the last run, and so need no SDK. */
export function readHistory(root: string, env: Environment): History {
  return new History(new StateFolder(root, Vault.of(env), () => undefined));
}
