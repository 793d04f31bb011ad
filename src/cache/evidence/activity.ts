import { basename, join } from 'node:path';
import { hasWildcards } from '../../msbuild/globs/pattern.js';
import { isCi } from '../../platform/environment.js';
import type { Observed, ObservedTask } from '../../runners/worker/protocol.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Copy, Subject } from '../record.js';
import { Declaration } from './declaration.js';
import { documentationIncludes, hiddenReads } from './hidden-reads.js';
import { useOf, valuesOf, writtenBy } from './known-tasks.js';
import { inAny, type Layout, resolveIn } from './layout.js';
import { mayBePath, programFiles } from './programs.js';

/** What the tasks and targets of one run did with files. */
export class Activity {
  /** Files whose contents were used, each with the targets that used them. They need not exist. */
  readonly read = new Map<string, Set<string>>();
  /** Existing files that were only identified. */
  readonly identified = new Set<string>();
  /** Existing files that any task was given. */
  readonly mentioned = new Set<string>();
  /** Files that a task or target is known to write. */
  readonly written = new Set<string>();
  /** Files that the SDK's targets declare as outputs. A few declare what they never write. */
  readonly promised = new Set<string>();
  /** By destination. */
  readonly copies = new Map<string, Copy>();
  /** Patterns that were expanded unseen by the engine. */
  readonly globs: Subject[] = [];
  /** Of the tasks that traverse cannot follow. */
  readonly declarations: Declaration[] = [];
  opaque?: string;

  /** `isSideEffect` tells whether a file may have been written by the run, though nothing declares it. */
  constructor(
    private readonly observed: Observed,
    private readonly layout: Layout,
    private readonly inputs: Inputs,
    private readonly isSideEffect: (file: string) => boolean,
  ) {
    for (const task of observed.tasks) this.addTask(task);
    for (const { name, sdk, inputs: named = [], outputs = [] } of observed.targets) {
      const sources = new Set(
        named.flatMap((file) => (hasWildcards(file) ? this.addGlob(layout.folder, [file]) : file)),
      );
      for (const file of sources) this.addRead(file, name);
      for (const file of outputs) if (!sources.has(file)) (sdk ? this.promised : this.written).add(file);
    }
    // The SDK declares a package's name before the user's targets can change it. PackTask tells the real one.
    if (observed.tasks.some(({ name }) => name === 'PackTask'))
      for (const file of this.promised) if (file.endsWith('nupkg')) this.promised.delete(file);
    // To read a copy is to read its source. The loop also meets the sources that it adds.
    for (const [file, targets] of this.read) {
      const source = this.copies.get(file)?.from;
      if (source) for (const target of targets) this.addRead(source, target);
    }
  }

  addRead(file: string, target: string): void {
    if (this.inputs.places.isImmutable(file)) return;
    this.read.set(file, (this.read.get(file) ?? new Set<string>()).add(target));
  }

  private addTask(task: ObservedTask): void {
    const { disk, places, env } = this.inputs;
    const path = (text: string): string => resolveIn(task.folder, text);
    const { Include = [], Exclude } = task.parameters;
    const use = useOf(task, (text) => inAny(this.layout.all, path(text)), isCi(env));
    if (use === 'unknown') this.addUnknown(task);
    if (task.name === 'Copy') return this.addCopies(task);
    if (task.name === 'CreateItem') this.addGlob(task.folder, Include.filter(hasWildcards), Exclude);
    for (const text of writtenBy(task)) this.written.add(path(text));

    const values = valuesOf(task).filter(mayBePath);
    // Of the long lists that pass through these, only the build's own files are of interest.
    const candidates = use === 'names' ? values.filter((text) => inAny(this.layout.own, path(text))) : values;
    const files = candidates.map(path).filter((file) => !places.isImmutable(file) && disk.isFile(file));
    for (const file of files) {
      this.mentioned.add(file);
      if (use === 'identity') this.identified.add(file);
    }
    this.addReadsOf(task, [
      ...(use === 'names' || use === 'identity' ? [] : files),
      ...(task.name === 'ReadLinesFromFile' ? values.map(path) : []),
      ...hiddenReads(task, use === 'contents' ? files : [], disk),
      ...documentationIncludes(task, files, disk),
    ]);
  }

  private addReadsOf({ target, callers = [] }: ObservedTask, files: readonly string[]): void {
    for (const reader of [target, ...callers]) for (const file of files) this.addRead(file, reader);
  }

  /** Of a task that traverse cannot follow, only its target's declaration tells. */
  private addUnknown(task: ObservedTask): void {
    const { disk } = this.inputs;
    const declaration = new Declaration(task, this.observed, disk);
    this.opaque ??= declaration.flaw();
    if (this.opaque) return;
    this.declarations.push(declaration);
    // A command line names what it writes, too, such as a log.
    const isRead = (file: string): boolean => this.copies.has(file) || !this.isSideEffect(file);
    this.addReadsOf(task, programFiles(task, declaration.inputs, disk).filter(isRead));
  }

  /** Gives the files that the patterns match, but for the project's own outputs. */
  private addGlob(folder: string, patterns: readonly string[], excludes: readonly string[] = []): string[] {
    if (!patterns.length) return [];
    const detail = JSON.stringify([patterns, [...excludes, ...this.layout.all.map((made) => join(made, '**'))]]);
    this.globs.push({ kind: 'glob', name: folder, detail });
    return this.inputs.expand(folder, detail).map((file) => resolveIn(folder, file));
  }

  private addCopies({ parameters, folder }: ObservedTask): void {
    const { SourceFiles = [], DestinationFiles, DestinationFolder } = parameters;
    SourceFiles.forEach((source, index) => {
      const from = resolveIn(folder, source);
      const named = DestinationFiles?.[index] ?? (DestinationFolder?.[0] && join(DestinationFolder[0], basename(from)));
      const to = named && resolveIn(folder, named);
      if (to && to !== from) this.copies.set(to, { from, to });
    });
  }
}
