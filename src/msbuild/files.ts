import type { Disk, Entry, EntryKind } from './disk.js';
import { combine, folderOf, isRooted, WINDOWS } from './paths.js';
import { decodeText, readBytes } from './text-files.js';

/** What one evaluation depended on, apart from its imports and the globs of its items. Paths are absolute. */
export interface Footprint {
  /** Files that property functions read. */
  readonly read: readonly string[];
  /** Paths whose existence was tested, whatever the answer. */
  readonly tested: readonly string[];
  /** Folders that a property function or a wildcard import listed. */
  readonly listed: readonly string[];
}

/** One evaluation's access to the disk, which remembers what it was asked. */
export class Files {
  private readonly read: string[] = [];
  private readonly tested: string[] = [];
  private readonly listed: string[] = [];
  private readonly searches: { start: string; name: string; found: string }[] = [];

  constructor(
    readonly disk: Disk,
    /** What property functions resolve relative paths against. */
    readonly workingFolder: string,
  ) {}

  kind(path: string): EntryKind | null {
    this.tested.push(path);
    return this.disk.kind(path);
  }

  hasFile(folder: string, name: string): boolean {
    this.searches.push({ start: folder, name, found: folder });
    return this.disk.hasFile(folder, name);
  }

  list(folder: string): readonly Entry[] {
    this.listed.push(folder);
    return this.disk.list(folder);
  }

  text(path: string): string {
    this.read.push(path);
    this.disk.read.add(path);
    const replaced = this.disk.overlay?.get(path);
    return typeof replaced === 'string' ? replaced : decodeText(replaced ?? readBytes(path));
  }

  folderAbove(start: string, name: string): string {
    const found = this.disk.folderAbove(start, name);
    this.searches.push({ start, name, found });
    return found;
  }

  /** Outside Windows, MSBuild turns backslashes into slashes in any text whose first segment is a folder that exists. */
  adjust(text: string, base: string = this.workingFolder): string {
    if (WINDOWS || !text.includes('\\') || /^(\$\(|@\(|\\\\)/.test(text)) return text;
    const slashed = text.replace(/[\\/]+/g, '/');
    const path = /^(['"]).+\1$/s.test(slashed) ? slashed.slice(1, -1) : slashed;
    const end = path.indexOf('/', 1);
    if (end < 0) return isRooted(path) && this.disk.kind(path) ? slashed : text;
    const first = path.slice(0, end);
    return first === '..' || first === '.' || this.disk.kind(combine(base, first)) === 'folder' ? slashed : text;
  }

  footprint(): Footprint {
    const tested = new Set(this.tested);
    for (const { start, name, found } of this.searches) {
      for (let folder = start; folder; folder = folder === found ? '' : folderOf(folder)) {
        tested.add(combine(folder, name));
      }
    }
    return { read: [...new Set(this.read)], tested: [...tested], listed: [...new Set(this.listed)] };
  }
}
