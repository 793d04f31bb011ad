import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expandGlob } from '../../msbuild/globs/expand.js';
import type { Environment } from '../../platform/environment.js';
import { foldersUpFrom } from '../../platform/paths.js';
import { digest } from '../digest.js';
import { ABSENT, type Disk } from '../disk.js';
import type { Places } from '../places.js';
import type { Input, InputKind, Subject } from '../record.js';
import { Variables } from './environment.js';
import { type GitDetail, gitState, workTreeOf } from './git.js';
import { listingValue, parseFilter } from './listings.js';

export const PRESENT = 'present';

export type GitRead = readonly [workTree: string, detail: GitDetail, state: string];

const STAMPED: readonly InputKind[] = ['project', 'file', 'listing'];

/** Reads the present value of every kind of input but other tasks, which are the ledger's. */
export class Inputs {
  readonly variables: Variables;
  private readonly pathsAbove = new Map<string, string[]>();
  private readonly gitStates = new Map<string, GitRead>();

  constructor(
    readonly disk: Disk,
    readonly places: Places,
    readonly env: Environment,
    /** What the whole command runs under, by name. */
    readonly settings: Readonly<Record<string, string>>,
  ) {
    this.variables = new Variables(env, places, disk);
  }

  read({ kind, name, detail }: Subject): Input {
    const input = { kind, name, detail, value: this.valueOf({ kind, name, detail }) };
    return STAMPED.includes(kind) ? { ...input, stamp: this.disk.settledStamp(name) } : input;
  }

  /** Gives the recorded input itself where its stamp or its value says that nothing moved. */
  reread(recorded: Input): Input {
    if (recorded.stamp !== undefined)
      return recorded.stamp === this.disk.stamp(recorded.name) ? recorded : this.read(recorded);
    return STAMPED.includes(recorded.kind) || recorded.value !== this.valueOf(recorded)
      ? this.read(recorded)
      : recorded;
  }

  /** A file's hash, the same in every checkout under `--portable`. */
  contentOf(path: string): string {
    if (!this.places.holdsPaths(path) || !this.disk.isFile(path)) return this.disk.hash(path);
    const bytes = readFileSync(path);
    const text = bytes.toString();
    const abstract = this.places.abstract(text);
    return digest(abstract === text ? bytes : abstract);
  }

  private valueOf({ kind, name, detail = '' }: Subject): string {
    switch (kind) {
      case 'setting':
        return this.settings[name] ?? ABSENT;
      case 'project':
      case 'file':
        return this.contentOf(name);
      case 'exists':
        return this.exists(name, detail) ? PRESENT : ABSENT;
      case 'above':
        return this.existsAbove(name) ? PRESENT : ABSENT;
      case 'listing':
        return listingValue(this.disk.list(name), parseFilter(detail));
      case 'glob':
        return this.expand(name, detail).join('\n');
      case 'environment':
        return this.variables.valueOf(name);
      case 'git':
        return this.git(name, detail as GitDetail);
      case 'clock':
        return clock(name);
      default:
        return ABSENT;
    }
  }

  /** `patterns` is JSON: the patterns, and those to leave out. Gives paths as the patterns spell them. */
  expand(folder: string, patterns: string): string[] {
    const [includes = [], excludes] = JSON.parse(patterns) as string[][];
    const onList = (listed: string): unknown => this.disk.stamp(listed);
    const found = includes.flatMap((pattern) => expandGlob(pattern, folder, { excludes, onList }));
    return [...new Set(found)].filter((path) => this.disk.isFile(resolve(folder, path)));
  }

  exists(path: string, kind: string): boolean {
    const stats = this.disk.stat(path);
    return stats !== undefined && (kind === 'any' || stats.isDirectory() === (kind === 'folder'));
  }

  /** Whether any folder above the repository holds this name. How many there are differs by checkout. */
  private existsAbove(name: string): boolean {
    let paths = this.pathsAbove.get(name);
    if (!paths) {
      const [, ...above] = foldersUpFrom(this.places.root);
      this.pathsAbove.set(name, (paths = above.map((folder) => join(folder, name))));
    }
    return paths.some((path) => this.disk.stat(path));
  }

  /** Read once, before any task runs, so a commit made during a build cannot be taken for what the build saw. */
  git(folder: string, detail: GitDetail): string {
    const workTree = workTreeOf(folder, this.disk);
    if (!workTree) return ABSENT;
    const key = `${detail} ${workTree}`;
    let read = this.gitStates.get(key);
    if (!read) this.gitStates.set(key, (read = [workTree, detail, gitState(workTree, detail, this.disk)]));
    return read[2];
  }

  gitRead(): GitRead[] {
    return [...this.gitStates.values()];
  }
}

/** The local and the universal date both count, since either may have been read. */
function clock(unit: string): string {
  const now = new Date();
  if (unit === 'year') return `${now.getFullYear()} ${now.getUTCFullYear()}`;
  return `${now.toDateString()} ${now.getUTCDate()}`;
}
