import type { Task } from '../../plan/task.js';
import { clockWentBack, type Moment } from '../../platform/clock.js';
import type { Evidence, Product } from '../../runners/builder.js';
import { onlyTell } from '../../runners/calls.js';
import { toDiagnostic } from '../../runners/msbuild.js';
import type { Copies } from '../copies.js';
import { digestOf } from '../digest.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Ledger } from '../ledger.js';
import { filesOf, type Input, MOVED, moved, storedProduct, type TaskRecord, type Warning } from '../record.js';
import { Activity } from './activity.js';
import { ambientSubjects, locationOf } from './ambient.js';
import { fileInputs } from './files.js';
import { inAny, Layout } from './layout.js';
import { neededBy } from './needed.js';
import { nugetConfiguration } from './nuget-configuration.js';
import { collectOutputs } from './outputs.js';
import type { Scene } from './scene.js';
import { Sightings } from './sightings.js';
import { spelledInputs } from './spelled.js';
import { makesMore } from './strays.js';
import { carryOver, incrementalTargets, type Precedent, warningsOfSkipped } from './targets.js';

/** A run in MSBuild that passed. */
export interface Run extends Evidence {
  readonly task: Task;
  readonly product: Product;
  readonly start: Moment;
  readonly reason: string;
  readonly precedent?: Precedent;
}

type Made = Pick<TaskRecord, 'outputs' | 'copies'>;

/** Makes a task's record from what MSBuild saw while it ran. */
export class Recorder {
  constructor(
    private readonly inputs: Inputs,
    private readonly ledger: Ledger,
    private readonly copier: Copies,
  ) {}

  record(run: Run): TaskRecord {
    const { task, done, observed, product, precedent, reason } = run;
    const scene = this.sceneOf(run);
    // What a question writes belongs to the project's build.
    const made = task.question ? { outputs: [], copies: [] } : collectOutputs(scene, this.inputs, this.copier);
    const spelled = spelledInputs(observed, this.inputs);
    const { found, hashed } = this.inputsOf(run, scene, made);
    if (clockWentBack(run.start)) found.push(moved(this.inputs.read({ kind: 'clock', name: 'date' })));
    const contents = product.contents();
    const published = filesOf(made).filter((path) => inAny(scene.layout.final, path));
    return {
      inputs: this.ordered([...found, ...spelled.subjects.map((subject) => this.inputs.read(subject))]),
      ...made,
      targets: incrementalTargets(scene, hashed),
      folders: scene.layout.own,
      warnings: [...(precedent ? warningsOfSkipped(precedent, observed) : []), ...warningsOf(run)],
      product: storedProduct(product, contents),
      surface: digestOf(
        this.inputs.places.abstractAll([contents.answers, product.defined, done.uses, published.sort()]),
      ),
      opaque: observed.complete ? (scene.activity.opaque ?? spelled.opaque) : "this SDK's MSBuild cannot be traced",
      uncacheable: precedent?.record.uncacheable ?? (makesMore(scene, made, this.inputs.disk) || undefined),
      reason,
    };
  }

  private sceneOf({ task, done, observed, needs, product, start, precedent }: Run): Scene {
    const layout = new Layout(task.node.path, product.properties);
    const needed = neededBy(needs, this.ledger);
    const isSideEffect = (file: string): boolean =>
      !needed.files.has(file) && this.inputs.disk.changedSince(file, start.time);
    const activity = new Activity(observed, layout, this.inputs, isSideEffect);
    for (const path of done.written ?? []) activity.written.add(path);
    if (precedent) carryOver(precedent, activity);
    return { task, observed, start: start.time, layout, activity, needed };
  }

  /** `hashed` are the files among them that count by their contents. */
  private inputsOf({ task, product, needs }: Run, scene: Scene, made: Made): { found: Input[]; hashed: Set<string> } {
    const { inputs } = this;
    const own = new Set(filesOf(made));
    const nuget = task.question === 'restore' ? nugetConfiguration(task.node.path, product, inputs.disk) : undefined;
    const files = fileInputs(scene, own, nuget?.files ?? [], inputs);
    const hashed = new Set(files.map(({ name }) => name));
    const found = [
      ...files,
      ...new Sightings({ ...scene, own, hashed }, inputs).all(),
      ...needs.map((need) => this.ledger.inputFor(task, need)),
      ...this.byproducts(scene),
    ];
    const others = [
      ...ambientSubjects(scene, nuget?.variables ?? [], inputs),
      ...locationOf(found, made.copies, inputs.places),
    ];
    return { found: [...found, ...others.map((subject) => inputs.read(subject))], hashed };
  }

  /**
   * A target that another project calls may make files for the caller, as a Razor library compresses its assets for a
   * publish. A question owns no files, so its answer stands only while these are there.
   */
  private byproducts(scene: Scene): Input[] {
    const { task, needed } = scene;
    if (task.question !== 'answer' || onlyTell(task.targets)) return [];
    const made = collectOutputs(scene, this.inputs, this.copier);
    const left = filesOf(made).filter((path) => !needed.files.has(path));
    const sources = made.copies.map(({ from }) => from).filter((path) => !this.inputs.places.isImmutable(path));
    return [
      ...left.map((name) => this.inputs.read({ kind: 'exists', name, detail: 'file' })),
      ...sources.map((name) => this.inputs.read({ kind: 'file', name })),
    ];
  }

  /** Each input once, in an order that does not depend on the run. */
  private ordered(inputs: readonly Input[]): Input[] {
    const keyed = new Map<string, Input>();
    for (const input of inputs) {
      const key = `${input.kind}\0${this.inputs.places.abstract(input.name)}\0${input.detail ?? ''}`;
      if (keyed.get(key)?.value !== MOVED) keyed.set(key, input);
    }
    return [...keyed].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, input]) => input);
  }
}

function warningsOf({ done, task }: Run): Warning[] {
  return done.diagnostics
    .filter(({ severity }) => severity === 'warning')
    .map((each) => ({ ...toDiagnostic(each, task.node.path), target: each.target }));
}
