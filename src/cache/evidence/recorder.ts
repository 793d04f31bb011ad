import { dirname, join } from 'node:path';
import type { Task } from '../../plan/task.js';
import { isInside } from '../../platform/paths.js';
import type { Product, Result } from '../../runners/builder.js';
import { toDiagnostic } from '../../runners/msbuild.js';
import type { Done, Observed } from '../../runners/worker/protocol.js';
import type { Copies } from '../copies.js';
import { digestOf } from '../digest.js';
import { ABSENT } from '../disk.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Ledger } from '../ledger.js';
import {
  filesOf,
  type IncrementalTarget,
  type Input,
  MOVED,
  storedProduct,
  type Subject,
  type TaskRecord,
  type Warning,
} from '../record.js';
import { Activity } from './activity.js';
import { volatileInputs } from './functions.js';
import { sdkPins } from './hidden-reads.js';
import { gitReadBy, variablesReadBy } from './known-tasks.js';
import { inAny, Layout } from './layout.js';
import { nugetConfiguration } from './nuget-configuration.js';
import { collectOutputs } from './outputs.js';
import { Sightings } from './sightings.js';

/** A run in MSBuild that passed. */
export interface Run extends NonNullable<Result['evidence']> {
  readonly task: Task;
  readonly observed: Observed;
  readonly product: Product;
  readonly start: number;
  readonly reason: string;
  /** The record before, and the targets that MSBuild was free to skip: of those it saw nothing, or only a part. */
  readonly previous?: { readonly record: TaskRecord; readonly spared: readonly string[] };
}

/** Makes a task's record from what MSBuild saw while it ran. */
export class Recorder {
  constructor(
    private readonly inputs: Inputs,
    private readonly ledger: Ledger,
    private readonly copier: Copies,
  ) {}

  record(run: Run): TaskRecord {
    const { task, done, observed, needs, start, product } = run;
    const { disk, places } = this.inputs;
    const layout = new Layout(task.node.path, product.properties);
    const activity = new Activity(observed, layout, disk, places);
    for (const path of done.written ?? []) activity.written.add(path);
    const nuget = task.question === 'restore' ? nugetConfiguration(task.node.path, product, disk) : undefined;
    const kept = carryOver(run, activity);

    const needed = needs.flatMap(({ task: each, depth }) => {
      const record = this.ledger.records.get(each);
      return record ? [{ record, depth }] : [];
    });
    const foreign = new Set(needed.flatMap(({ record }) => filesOf(record)));
    const continued = needed.flatMap(({ record, depth }) => (depth === 'surface' ? [] : record));
    const inherited = new Set(continued.flatMap(filesOf));
    // The need for such a build stands for what it made, but not for what it copied.
    const covered = new Set(continued.flatMap(({ outputs }) => outputs.map(({ path }) => path)));
    // What a question writes belongs to the project's build.
    const made = task.question
      ? { outputs: [], copies: [] }
      : collectOutputs({ activity, layout, start, foreign, inherited }, this.inputs, this.copier);
    const own = new Set(filesOf(made));
    const foreignFolders = [...new Set(needed.flatMap(({ record }) => record.folders))];

    const isInput = (path: string): boolean =>
      !own.has(path) &&
      !covered.has(path) &&
      !places.isImmutable(path) &&
      !inAny(task.question === 'restore' ? layout.all : layout.intermediate, path);
    const defining = [
      ...observed.imports,
      ...observed.reads,
      ...observed.assemblies,
      ...(nuget?.files ?? []),
      ...sdkPins(
        task.node.path,
        observed.imports.filter((path) => places.isImmutable(path)),
        disk,
      ),
      ...layout.restore.map(assetsFile),
    ].filter(isInput);
    const identified = [...activity.identified].filter((path) => !foreign.has(path) && !inAny(foreignFolders, path));
    const hashed = new Set([...defining, ...activity.read.keys(), ...identified].filter(isInput));
    const files = this.readFiles(hashed, new Set(defining), run, foreign);
    const sightings = new Sightings({ task, layout, own, hashed, foreignFolders }, this.inputs);
    const volatile = volatileInputs(observed, disk);
    const others = [...this.ambient(run, nuget?.variables ?? []), ...volatile.subjects].map((subject) =>
      this.inputs.read(subject),
    );
    const tasks = needs.map((need) => this.ledger.inputFor(task, need));
    const contents = product.contents();
    const published = filesOf(made).filter((path) => inAny(layout.final, path));
    return {
      inputs: this.finish(
        [
          ...others,
          ...files,
          ...sightings.probes(observed),
          ...sightings.listings(observed),
          ...sightings.beside(),
          ...tasks,
        ],
        made,
      ),
      ...made,
      targets: incrementalTargets(observed, activity, hashed),
      folders: layout.own,
      warnings: [...kept, ...warningsOf(done, task)],
      product: storedProduct(product, contents),
      surface: digestOf(places.abstractAll([contents.answers, product.defined, done.uses, published.sort()])),
      opaque: observed.complete ? (activity.opaque ?? volatile.opaque) : "this SDK's MSBuild cannot be traced",
      reason: run.reason,
    };
  }

  private readFiles(
    paths: ReadonlySet<string>,
    defining: ReadonlySet<string>,
    run: Run,
    foreign: ReadonlySet<string>,
  ): Input[] {
    return [...paths].map((name) => {
      const input = this.inputs.read({ kind: defining.has(name) ? 'project' : 'file', name });
      // The worker may have evaluated the project, for a question, before this task began.
      const since = defining.has(name) ? Math.min(run.observed.since, run.start) : run.start;
      const moved = !foreign.has(name) && input.value !== ABSENT && this.inputs.disk.changedSince(name, since);
      return moved ? { ...input, value: MOVED, stamp: undefined } : input;
    });
  }

  private ambient({ task, observed }: Run, variables: readonly string[]): Subject[] {
    const named = [...observed.variables, ...observed.tasks.flatMap(variablesReadBy), ...variables];
    const git = observed.tasks.flatMap((each): Subject[] => {
      const read = gitReadBy(each);
      const detail = read === 'commit' && task.verb === 'pack' ? 'branch' : read;
      return detail ? [{ kind: 'git', name: dirname(task.node.path), detail }] : [];
    });
    return [
      ...Object.keys(this.inputs.settings)
        .filter((name) => name !== 'location')
        .map((name): Subject => ({ kind: 'setting', name })),
      { kind: 'environment', name: this.inputs.variables.subjectFor(observed.imports, named) },
      ...git,
    ];
  }

  /** Each input once, in an order that does not depend on the run. */
  private finish(inputs: Input[], { copies }: Pick<TaskRecord, 'copies'>): Input[] {
    const { places } = this.inputs;
    const paths = [
      ...inputs.filter(({ kind }) => ON_DISK.includes(kind)).map(({ name }) => name),
      ...copies.map(({ from }) => from),
    ];
    // In another checkout there is no telling which file would stand for one outside the repository.
    const strays = paths.some(
      (path) => !isInside(places.root, path) && !places.isImmutable(path) && places.abstract(path) === path,
    );
    if (places.portable && strays) inputs.push(this.inputs.read({ kind: 'setting', name: 'location' }));
    const keyed = new Map<string, Input>();
    for (const input of inputs) {
      const key = `${input.kind}\0${places.abstract(input.name)}\0${input.detail ?? ''}`;
      if (keyed.get(key)?.value !== MOVED) keyed.set(key, input);
    }
    return [...keyed].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, input]) => input);
  }
}

const ON_DISK: readonly Input['kind'][] = ['project', 'file', 'exists', 'listing', 'need'];

/** It decides which packages and which indirect references a build uses, as an import would. */
function assetsFile(folder: string): string {
  return join(folder, 'project.assets.json');
}

/** Adds what the spared targets did when they last ran. Gives the warnings of those that were skipped now. */
function carryOver({ previous, observed }: Run, activity: Activity): Warning[] {
  if (!previous?.spared.length) return [];
  const { record, spared } = previous;
  for (const { name, reads } of record.targets) {
    if (!spared.includes(name)) continue;
    for (const path of reads) activity.read.set(path, (activity.read.get(path) ?? new Set<string>()).add(name));
  }
  for (const { path } of record.outputs) activity.written.add(path);
  const copies = [...record.copies.map(({ from, to }) => ({ from, to })), ...activity.copies.values()];
  activity.copies.clear();
  for (const copy of copies) activity.copies.set(copy.to, copy);
  const skipped = new Set(observed.targets.filter((target) => target.skipped).map(({ name }) => name));
  return record.warnings.filter(({ target }) => target !== undefined && skipped.has(target));
}

function incrementalTargets(
  { targets }: Observed,
  activity: Activity,
  hashed: ReadonlySet<string>,
): IncrementalTarget[] {
  const byName = new Map(
    targets
      .filter(({ skipped }) => !skipped)
      .map(({ name, sdk = false }) => [name, { name, sdk, reads: [] as string[] }]),
  );
  for (const [path, readers] of activity.read) {
    if (hashed.has(path)) for (const reader of readers) byName.get(reader)?.reads.push(path);
  }
  return [...byName.values()];
}

function warningsOf({ diagnostics }: Done, task: Task): Warning[] {
  return diagnostics
    .filter(({ severity }) => severity === 'warning')
    .map((each) => ({ ...toDiagnostic(each, task.node.path), target: each.target }));
}
