import type { GraphLoader } from '../../graph/loader.js';
import { nodeId } from '../../graph/node-id.js';
import type { Task } from '../../plan/task.js';
import { addNew } from '../../platform/collections.js';
import { errorCode } from '../../platform/platform.js';
import { isInside } from '../../platform/paths.js';
import type { Job } from '../../runners/builder.js';
import type { TaskContext } from '../../schedule/runner.js';
import { digestOf } from '../digest.js';
import { declarationOf } from '../evidence/commands.js';
import type { Inputs } from '../inputs/inputs.js';
import { filesOf, type Input, MOVED, productOf, storedProduct, type TaskRecord } from '../record.js';
import { DEFINING, type Reviewer } from '../review.js';
import type { Vault } from '../state/vault.js';
import { packEntry, unpackEntry } from '../stores/archive.js';
import type { Entry, Store } from '../stores/store.js';
import { fileFor, installFiles, isIntact, removeLeftovers } from './install.js';
import { ENTRY_VERSION, isManifest, type Manifest, type Shape, shapesIn } from './manifest.js';
import { isPlain, territoryOf } from './territory.js';

/** How many lists of inputs are kept for one task: enough for the branches that people switch between. */
const MOST_SHAPES = 8;

/** An entry is held in memory whole, and a larger one costs more to move than to build. */
const MOST_BYTES = 2 ** 30;

export interface Stores {
  /** The local cache, and the remote one behind it. */
  readonly shared: Store;
  readonly local: Store;
  readonly vault: Vault;
}

/** A verified entry for the present inputs. */
export interface Hit {
  /** Puts the files in place, but not the copies. */
  install(earlier: TaskRecord | undefined, reason: string): TaskRecord;
}

/**
 * Outputs by fingerprint. Only a run tells which inputs a task has, so a look-up takes two steps: the task's identity
 * leads to the lists of inputs that its runs had, and one of those, with its present values, to the entry.
 */
export class OutputCache {
  /** From a miss until the task's run is saved. */
  private readonly shapes = new Map<Task, Shape[]>();
  private readonly abstractValues = new Map<string, string>();

  constructor(
    private readonly stores: Stores,
    private readonly inputs: Inputs,
    private readonly reviewer: Reviewer,
    private readonly loader: GraphLoader,
  ) {}

  async find(job: Job, context: TaskContext): Promise<Hit | undefined> {
    const { task } = job;
    const identity = this.identityOf(task);
    const tried = new Set<string>();
    for (const shape of await this.shapesOf(task, identity)) {
      const inputs = await this.valuesOf(this.inputs.places.concreteAll(shape), job, context);
      const key = inputs && this.fingerprint(identity, inputs);
      if (!key || !addNew(tried, key)) continue;
      const entry = this.unpack(task, key, await this.storeFor(task).get(key));
      const hit = entry && (await this.verify(task, entry, inputs));
      if (!hit) continue;
      this.shapes.delete(task);
      return hit;
    }
    return undefined;
  }

  async save(task: Task, record: TaskRecord): Promise<void> {
    const { places, disk } = this.inputs;
    if (record.opaque || record.uncacheable || record.inputs.some(({ value }) => value === MOVED)) return;
    if (record.outputs.reduce((sum, { path }) => sum + (disk.stat(path)?.size ?? 0), 0) > MOST_BYTES) return;
    const paths = filesOf(record);
    if (paths.length && !paths.every(await territoryOf(task.node, paths, this.loader))) return;
    const files = this.readOutputs(record);
    if (!files) return;
    const { packed: _, ...product } = record.product;
    const { folders, surface, targets, warnings } = record;
    const copies = record.copies.map(({ from, to }) => ({ from, to }));
    const contents = productOf(record.product).contents();
    const manifest: Manifest = {
      folders,
      surface,
      targets,
      warnings,
      copies,
      product,
      contents,
      outputs: files.map(({ stored }) => stored),
    };
    const identity = this.identityOf(task);
    this.put(task, this.fingerprint(identity, record.inputs), {
      manifest: places.abstractAll(manifest),
      files: files.map(({ bytes }, index) => ({ name: String(index), bytes })),
    });
    const shape = places.abstractAll(shapeOf(record.inputs));
    const known = (this.shapes.get(task) ?? (await this.shapesOf(task, identity))).filter(
      (each) => digestOf(each) !== digestOf(shape),
    );
    this.shapes.delete(task);
    this.put(task, identity, { manifest: [shape, ...known].slice(0, MOST_SHAPES), files: [] });
  }

  private readOutputs({ outputs }: TaskRecord): NonNullable<ReturnType<typeof fileFor>>[] | undefined {
    try {
      const files = outputs.map((output) => fileFor(output, this.inputs));
      return files.every((file) => file !== undefined) ? files : undefined;
    } catch (thrown) {
      if (errorCode(thrown)) return undefined;
      throw thrown;
    }
  }

  private async shapesOf(task: Task, identity: string): Promise<Shape[]> {
    const indexes = await this.storeFor(task).getAll(identity);
    const all = indexes.flatMap((bytes) => shapesIn(this.unpack(task, identity, bytes)?.manifest));
    const shapes = [...new Map(all.map((shape) => [digestOf(shape), shape])).values()];
    this.shapes.set(task, shapes);
    return shapes;
  }

  /** Nothing for a list that the present project files would not lead to, or that makes no sense. */
  private async valuesOf(shape: Shape, job: Job, context: TaskContext): Promise<Input[] | undefined> {
    const subjects = shape.map(({ kind, name, detail }) => ({ kind, name, detail }));
    // Unlike names, values are compared without this machine's folders.
    const defining = shape.flatMap((each) =>
      each.value === undefined ? [] : { ...each, value: this.inputs.places.abstract(each.value) },
    );
    try {
      return this.reviewer.definingChange(defining) ? undefined : await this.reviewer.readAll(subjects, job, context);
    } catch (thrown) {
      if (thrown instanceof SyntaxError || thrown instanceof TypeError) return undefined;
      throw thrown;
    }
  }

  private async verify(task: Task, entry: Entry, inputs: Input[]): Promise<Hit | undefined> {
    const { places, disk } = this.inputs;
    if (!isManifest(entry.manifest) || !isIntact(entry.manifest.outputs, entry.files)) return undefined;
    const { outputs, product, contents, folders, surface, targets, warnings, ...rest } = places.concreteAll(
      entry.manifest,
    );
    const copies = rest.copies.map(({ from, to }) => ({ from, to }));
    const paths = new Set(filesOf({ outputs, copies }));
    const allowed = paths.size ? await territoryOf(task.node, [...paths], this.loader) : () => false;
    // A copy could otherwise put any file of the user's into an output that is then shipped.
    const copiable = (from: string): boolean =>
      isPlain(from) &&
      (paths.has(from) || ((isInside(places.root, from) || places.isImmutable(from)) && disk.isFile(from)));
    if (![...paths].every(allowed) || !copies.every(({ from }) => copiable(from))) return undefined;
    return {
      install: (earlier, reason) => {
        removeLeftovers(earlier ? filesOf(earlier) : [], paths, allowed, this.inputs);
        const installed = installFiles(outputs, entry.files, this.inputs);
        return {
          inputs,
          outputs: installed,
          copies,
          targets,
          folders,
          warnings,
          product: storedProduct(product, contents),
          surface,
          reason,
        };
      },
    };
  }

  /** The project file is part of it, so that the lists of its old versions do not crowd out those of the present one. */
  private identityOf(task: Task): string {
    const { node, targets, question, optional } = task;
    const { places } = this.inputs;
    const globals = Object.fromEntries(
      Object.entries(node.globals).map(([name, value]) => [name, this.abstractValue(value)]),
    );
    const id = nodeId(places.abstract(node.path), globals);
    const own = node.kind === 'command' ? declarationOf(task) : this.inputs.contentOf(node.path);
    return digestOf([ENTRY_VERSION, process.platform, process.arch, id, own, targets, question, question && optional]);
  }

  /** A solution gives the same long text to every project. */
  private abstractValue(value: string): string {
    let abstract = this.abstractValues.get(value);
    if (abstract === undefined) this.abstractValues.set(value, (abstract = this.inputs.places.abstract(value)));
    return abstract;
  }

  private fingerprint(identity: string, inputs: readonly Input[]): string {
    const { places } = this.inputs;
    return digestOf([
      identity,
      inputs.map(({ kind, name, detail = '', value }) => [kind, places.abstract(name), places.abstract(detail), value]),
    ]);
  }

  private storeFor(task: Task): Store {
    return isPrivate(task) ? this.stores.local : this.stores.shared;
  }

  private put(task: Task, key: string, entry: Entry): void {
    this.storeFor(task).put(key, isPrivate(task) ? this.stores.vault.seal(key, entry.manifest) : packEntry(entry));
  }

  private unpack(task: Task, key: string, bytes: Buffer | undefined): Entry | undefined {
    return (
      bytes && (isPrivate(task) ? { manifest: this.stores.vault.open(key, bytes), files: [] } : unpackEntry(bytes))
    );
  }
}

/** What NuGet is told of a project names this machine's folders and sources, and a source may carry a token. */
function isPrivate({ question }: Task): boolean {
  return question === 'restore';
}

function shapeOf(inputs: readonly Input[]): Shape {
  return inputs.map(({ kind, name, detail, value }) => ({
    kind,
    name,
    detail,
    value: DEFINING.includes(kind) && kind !== 'environment' ? value : undefined,
  }));
}
