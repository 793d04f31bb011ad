import { readdirSync, statSync } from 'node:fs';
import { combine, fileName, folderOf } from './paths.js';

export type EntryKind = 'file' | 'folder';

export interface Entry {
  readonly name: string;
  readonly kind: EntryKind;
  readonly link: boolean;
}

/** Contents that stand in for the disk's, by absolute path; `null` hides a file. Folder listings are not changed. */
export type Overlay = ReadonlyMap<string, Uint8Array | string | null>;

/** A listing answers for the names in it, but searching a long one costs more than asking the system. */
const SHORT_LISTING = 64;

/** What one command has seen of the file system. Each question is asked once. */
export class Disk {
  /** The files that were read, which their readers add. */
  readonly read = new Set<string>();
  private readonly kinds = new Map<string, EntryKind | null>();
  private readonly listings = new Map<string, readonly Entry[]>();
  private readonly searches = new Map<string, Map<string, string>>();

  constructor(readonly overlay?: Overlay) {}

  kind(path: string): EntryKind | null {
    const replaced = this.overlay?.get(path);
    if (replaced !== undefined) return replaced === null ? null : 'file';
    let kind = this.kinds.get(path);
    if (kind === undefined) this.kinds.set(path, (kind = this.listedKind(path) ?? stat(path)));
    return kind;
  }

  /** Like `kind(folder/name) === 'file'`, without a system call where a glob has listed the folder. */
  hasFile(folder: string, name: string): boolean {
    const listing = this.overlay ? undefined : this.listings.get(folder);
    if (listing && listing.length < SHORT_LISTING && fileName(name) === name && !mayList(listing, name)) return false;
    return this.kind(combine(folder, name)) === 'file';
  }

  /** Empty for a folder that is missing or closed to this user, as in MSBuild. */
  list(folder: string): readonly Entry[] {
    let entries = this.listings.get(folder);
    if (!entries) this.listings.set(folder, (entries = readFolder(folder)));
    return entries;
  }

  /** The paths that were asked about, and the folders that were listed. */
  seen(): { inputs: Set<string>; folders: Set<string> } {
    return { inputs: new Set([...this.kinds.keys(), ...this.read]), folders: new Set(this.listings.keys()) };
  }

  /** The nearest folder that holds the file, from `start` upwards; empty if none does. */
  folderAbove(start: string, name: string): string {
    // Most searches start in a folder of their own, so only the folders above it are worth remembering.
    if (!start || this.hasFile(start, name)) return start;
    let results = this.searches.get(name);
    if (!results) this.searches.set(name, (results = new Map<string, string>()));
    const passed: string[] = [];
    let folder = folderOf(start);
    let found = results.get(folder);
    if (found !== undefined) return found;
    while (found === undefined) {
      passed.push(folder);
      found = !folder || this.hasFile(folder, name) ? folder : results.get((folder = folderOf(folder)));
    }
    for (const each of passed) results.set(each, found);
    return found;
  }

  /** What a glob has already seen under this exact name. A link may lead nowhere, so it is not taken on trust. */
  private listedKind(path: string): EntryKind | undefined {
    const listing = this.listings.get(folderOf(path));
    if (!listing || listing.length >= SHORT_LISTING) return undefined;
    const name = fileName(path);
    return listing.find((entry) => entry.name === name && !entry.link)?.kind;
  }
}

/** Some disks ignore letter case, so a name in any case counts. */
function mayList(listing: readonly Entry[], name: string): boolean {
  return listing.some((entry) => entry.name.length === name.length && entry.name.toLowerCase() === name.toLowerCase());
}

function stat(path: string): EntryKind | null {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? (stats.isDirectory() ? 'folder' : 'file') : null;
  } catch {
    return null;
  }
}

function readFolder(folder: string): readonly Entry[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).map((entry) => {
      const link = entry.isSymbolicLink();
      const isFolder = link ? stat(combine(folder, entry.name)) === 'folder' : entry.isDirectory();
      return { name: entry.name, kind: isFolder ? 'folder' : 'file', link };
    });
  } catch {
    return [];
  }
}
