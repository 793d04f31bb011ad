import { realpathSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { addNew } from '../../platform/collections.js';
import { Disk, type Entry } from '../disk.js';
import { sortIgnoringCase } from '../letter-case.js';
import { combine, fixSlashes, WINDOWS, withTrailingSlash } from '../paths.js';
import { type Exclusion, exclusionOf, namesText, spelling } from './excludes.js';
import {
  enter,
  type Glob,
  hasWildcards,
  isComplete,
  matchesFileName,
  parseGlob,
  type Progress,
  start,
} from './pattern.js';

export interface GlobOptions {
  readonly excludes?: readonly string[];
  /** Shares folder listings between searches. */
  readonly disk?: Disk;
  /** Told of each folder that the search lists. */
  readonly onList?: (folder: string) => void;
}

/**
 * The files that an MSBuild pattern names, in MSBuild's order. Each keeps the spelling of the pattern's fixed folders,
 * so it is relative to `folder` unless the pattern is absolute. Text that is no valid pattern is returned as it is.
 */
export function expandGlob(pattern: string, folder: string, options: GlobOptions = {}): string[] {
  const { excludes = [], disk = new Disk(), onList } = options;
  const glob = hasWildcards(pattern) ? parseGlob(pattern) : null;
  if (!glob) return excludes.some((exclude) => namesText(exclude, pattern)) ? [] : [fixSlashes(pattern)];
  const exclusions = excludes.flatMap((exclude) => exclusionOf(exclude, glob, folder, disk) ?? []);
  const prefix = spelling(glob.fixed);
  const found = new Search(glob, exclusions, disk, onList).run(resolve(folder, glob.fixed));
  return sortIgnoringCase(found.map((path) => (WINDOWS ? (prefix + path).replaceAll('/', sep) : prefix + path)));
}

interface Visit {
  readonly folder: string;
  /** From the fixed folders, with a trailing slash. */
  readonly path: string;
  readonly progress: Progress;
  /** The real folders that hold the links that were followed to get here. */
  readonly linkedFrom: readonly string[];
}

class Search {
  private readonly found: string[] = [];
  private readonly linked: string[] = [];
  private readonly pending: Visit[] = [];
  private looped = false;

  constructor(
    private readonly glob: Glob,
    private readonly exclusions: readonly Exclusion[],
    private readonly disk: Disk,
    private readonly onList?: (folder: string) => void,
  ) {}

  run(base: string): string[] {
    this.pending.push({ folder: base, path: '', progress: start(this.glob), linkedFrom: [] });
    for (let visit; (visit = this.pending.pop());) this.list(visit);
    if (!this.looped) return this.found.concat(this.linked);
    // Links that form a loop reach the same file by several paths; its direct path is the one to keep.
    const seen = new Set<string>();
    return this.found.concat(this.linked.sort()).filter((path) => addNew(seen, realPath(combine(base, path))));
  }

  private list(visit: Visit): void {
    const complete = isComplete(this.glob, visit.progress);
    this.onList?.(visit.folder);
    for (const entry of this.disk.list(visit.folder)) {
      if (entry.kind === 'folder') {
        this.descend(visit, entry);
      } else if (complete && matchesFileName(this.glob, entry.name.toLowerCase())) {
        const path = visit.path + entry.name;
        if (this.exclusions.some((exclusion) => exclusion.hasFile(path))) continue;
        (visit.linkedFrom.length ? this.linked : this.found).push(path);
      }
    }
  }

  private descend(visit: Visit, entry: Entry): void {
    const progress = enter(this.glob, visit.progress, entry.name.toLowerCase());
    const path = `${visit.path}${entry.name}/`;
    if (!progress.length || this.exclusions.some((exclusion) => exclusion.hasFolder(path))) return;
    const folder = combine(visit.folder, entry.name);
    let { linkedFrom } = visit;
    if (entry.link) {
      const target = withTrailingSlash(realPath(folder));
      linkedFrom = [...linkedFrom, withTrailingSlash(realPath(visit.folder))];
      if (linkedFrom.some((origin) => origin.startsWith(target))) {
        this.looped = true;
        return;
      }
    }
    this.pending.push({ folder, path, progress, linkedFrom });
  }
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
