import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Skip } from '../../graph/model.js';
import type { Disk as GraphDisk } from '../../msbuild/disk.js';
import { bareNode } from '../../plan/questions.js';
import type { Finished, Outcome } from '../../schedule/events.js';
import { digestOf } from '../digest.js';
import { Disk, TICK_MS } from '../disk.js';
import { gitState } from '../inputs/git.js';
import type { GitRead, Inputs } from '../inputs/inputs.js';
import type { StateFolder } from './state-folder.js';

/** What a run with nothing to do had to say. */
export interface Replay {
  readonly finished: readonly Finished[];
  readonly skipped: readonly Skip[];
  readonly warnings: readonly Diagnostic[];
}

interface StoredTask {
  readonly id: string;
  readonly path: string;
  readonly framework?: string;
  readonly command: boolean;
  readonly verb: string;
  readonly outcome: Outcome;
}

interface Stored extends Omit<Replay, 'finished'> {
  readonly circumstances: string;
  /** These only have to be folders. */
  readonly folders: readonly string[];
  readonly paths: readonly string[];
  /** Of the stamps of `paths`. */
  readonly stamps: string;
  readonly git: readonly GitRead[];
  readonly tasks: readonly StoredTask[];
}

/** Project text whose meaning can change within a day while no file does. */
const RESTLESS = /::(?:Utc)?Now\b(?!\.Year)|::NewGuid|%\([\w.]*Time\)/i;

/**
 * The last run of a command, if it found nothing to do, with a stamp for every path that it looked at. While those
 * hold, the same command would find the same, and needs neither the graph nor the records.
 */
export class Standstill {
  private readonly name: string;
  private readonly circumstances: string;

  /** `command` tells one command from another; `surroundings` is all else, off the disk, that a run depends on. */
  constructor(
    private readonly state: StateFolder,
    command: unknown,
    surroundings: unknown,
  ) {
    const now = new Date();
    this.name = `standstill ${digestOf(command)}`;
    this.circumstances = digestOf([surroundings, now.getFullYear(), now.getMonth(), now.getDate(), now.getUTCDate()]);
  }

  replay(): Replay | undefined {
    const stored = this.state.read(this.name) as Stored | undefined;
    if (stored?.circumstances !== this.circumstances) return undefined;
    const disk = new Disk();
    const holds =
      stored.stamps === disk.stampOfAll(stored.paths) &&
      stored.folders.every((folder) => disk.stat(folder)?.isDirectory()) &&
      stored.git.every(([tree, detail, state]) => gitState(tree, detail, disk) === state);
    if (holds) return { ...stored, finished: stored.tasks.map(finishedOf) };
    // So that the builds of a day's editing do not each pay for this check.
    this.state.write(this.name, {});
    return undefined;
  }

  /**
   * For an idle run that read through `readers`, and its graph through `graph`. Keeps nothing if MSBuild was asked
   * anything, or if a file changed so lately that the run may have seen it before.
   */
  keep({ finished, skipped, warnings }: Replay, readers: readonly Inputs[], graph: GraphDisk, start: number): void {
    const disk = Disk.joined(readers.map((reader) => reader.disk));
    const seen = isSteady(graph, disk) ? disk.seen() : undefined;
    if (!seen || seen.paths.some((path) => disk.changedSince(path, start - TICK_MS))) return;
    const tasks = finished.map(({ task: { id, node, verb }, outcome }): StoredTask => {
      const framework = node.kind === 'project' ? node.framework : undefined;
      return { id, path: node.path, framework, command: node.kind === 'command', verb, outcome };
    });
    const { circumstances } = this;
    const stored: Stored = {
      circumstances,
      ...seen,
      stamps: disk.stampOfAll(seen.paths),
      git: readers.flatMap((reader) => reader.gitRead()),
      tasks,
      skipped,
      warnings,
    };
    this.state.write(this.name, stored);
  }
}

/** Looks at all that the graph was read from. False where the graph could come out otherwise though none of it changes. */
function isSteady(graph: GraphDisk, disk: Disk): boolean {
  const { inputs, folders } = graph.seen();
  for (const folder of folders) disk.stamp(folder);
  return [...inputs].every((path) => {
    // A file that has gone since leaves no time to tell of that.
    if (!disk.stat(path)) return !graph.kind(path);
    return !/(proj|\.props|\.targets)$/i.test(path) || !RESTLESS.test(disk.text(path));
  });
}

function finishedOf({ id, path, framework, command, verb, outcome }: StoredTask): Finished {
  const project = { ...bareNode(path, {}), framework };
  const node = command
    ? { ...project, kind: 'command' as const, position: { file: path }, commands: {}, inputs: [], outputs: [] }
    : project;
  return {
    task: { id, node, verb, targets: [], optional: false, acts: true, stages: [] },
    outcome,
    start: 0,
    ms: 0,
    lane: 0,
  };
}
