import { basename, join } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import type { Observed, ObservedTask } from '../../runners/worker/protocol.js';
import type { Disk } from '../disk.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Places } from '../places.js';
import type { Copy } from '../record.js';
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
  opaque?: string;
  private readonly disk: Disk;
  private readonly places: Places;

  /** `isSideEffect` tells whether a file may have been written by the run, though nothing declares it. */
  constructor(
    private readonly observed: Observed,
    private readonly layout: Layout,
    { disk, places }: Inputs,
    private readonly isSideEffect: (file: string) => boolean,
  ) {
    this.disk = disk;
    this.places = places;
    for (const task of observed.tasks) this.addTask(task);
    for (const { name, sdk, inputs = [], outputs = [] } of observed.targets) {
      const sources = new Set(inputs);
      for (const file of inputs) this.addRead(file, name);
      for (const file of outputs) if (!sources.has(file)) (sdk ? this.promised : this.written).add(file);
    }
    // To read a copy is to read its source. The loop also meets the sources that it adds.
    for (const [file, targets] of this.read) {
      const source = this.copies.get(file)?.from;
      if (source) for (const target of targets) this.addRead(source, target);
    }
  }

  addRead(file: string, target: string): void {
    if (!this.places.isImmutable(file)) this.read.set(file, (this.read.get(file) ?? new Set<string>()).add(target));
  }

  private addTask(task: ObservedTask): void {
    const path = (text: string): string => resolveIn(task.folder, text);
    const use = useOf(task, (text) => inAny(this.layout.all, path(text)));
    if (use === 'unknown' && !task.declared) this.opaque ??= opacity(task);
    if (use === 'unknown' && task.declared) this.addProgram(task);
    if (task.name === 'Copy') return this.addCopies(task);
    for (const text of writtenBy(task)) this.written.add(path(text));

    const values = valuesOf(task).filter(mayBePath);
    // Of the long lists that pass through these, only the build's own files are of interest.
    const candidates = use === 'names' ? values.filter((text) => inAny(this.layout.own, path(text))) : values;
    const files = candidates.map(path).filter((file) => !this.places.isImmutable(file) && this.disk.isFile(file));
    for (const file of files) {
      this.mentioned.add(file);
      if (use === 'identity') this.identified.add(file);
      else if (use !== 'names') this.addRead(file, task.target);
    }
    const absent = task.name === 'ReadLinesFromFile' ? values.map(path) : [];
    const linked = hiddenReads(task, use === 'contents' ? files : [], this.disk);
    for (const file of [...absent, ...linked, ...documentationIncludes(task, files, this.disk)])
      this.addRead(file, task.target);
  }

  private addProgram(task: ObservedTask): void {
    const declared = this.observed.targets.flatMap(({ name, inputs = [] }) => (name === task.target ? inputs : []));
    for (const file of programFiles(task, declared, this.disk)) {
      // A command line names what it writes, too, such as a log.
      if (this.copies.has(file) || !this.isSideEffect(file)) this.addRead(file, task.target);
    }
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

function opacity({ name, file, line, target }: ObservedTask): string {
  const place = file ? ` at ${displayPath(file)}(${line})` : '';
  return `target ${target} runs ${name}${place} and declares no Inputs and Outputs`;
}
