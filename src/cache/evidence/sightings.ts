import { basename, dirname, extname, sep } from 'node:path';
import { isInside } from '../../platform/paths.js';
import { ABSENT, type Entry } from '../disk.js';
import { type Inputs, PRESENT } from '../inputs/inputs.js';
import { type Filter, filterText, listingValue, TOOL_FOLDERS } from '../inputs/listings.js';
import { type Input, moved } from '../record.js';
import { entryToward, inAny, resolveIn } from './layout.js';
import type { Scene } from './scene.js';

interface SortedScene extends Scene {
  /** What the task made or copied. */
  readonly own: ReadonlySet<string>;
  /** The files that are inputs already, by their contents. */
  readonly hashed: ReadonlySet<string>;
}

/** Turns the tests for existence and the folder listings of a run into inputs, leaving out what the build itself causes. */
export class Sightings {
  /** Folders whose existence only follows from the outputs in them. */
  private readonly madeFolders = new Set<string>();

  constructor(
    private readonly scene: SortedScene,
    private readonly inputs: Inputs,
  ) {
    for (const folder of scene.layout.all) this.madeFolders.add(folder);
    for (const path of [...scene.own, ...scene.layout.all]) {
      for (let up = dirname(path); !this.madeFolders.has(up) && !isInside(up, scene.task.node.path); up = dirname(up)) {
        this.madeFolders.add(up);
      }
    }
  }

  all(): Input[] {
    const globs = this.scene.activity.globs.map((glob) => this.inputs.read(glob));
    return [...this.probes(), ...this.listings(), ...globs, ...this.emptyFolders(), ...this.beside()];
  }

  private probes(): Input[] {
    const { observed, own, hashed, layout } = this.scene;
    const { root } = this.inputs.places;
    return observed.probes.flatMap(({ path, kind, found, task }): Input[] => {
      if (own.has(path) || hashed.has(path) || this.madeFolders.has(path) || this.isNoise(path, task)) return [];
      // Other frameworks and other projects make folders there at any time.
      if (kind === 'folder' && inAny(layout.all, path)) return [];
      if (found && isInside(path, this.scene.task.node.path)) return [];
      // Something else put this file among the outputs, and the build may have left out a step because of it.
      if (inAny(layout.final, path) && !(found && !task && this.inputs.disk.isFile(path))) return [];
      if (!found && isInside(dirname(path), dirname(root))) {
        const above = this.inputs.read({ kind: 'above', name: basename(path) });
        if (above.value === ABSENT) return [above];
      }
      const input = this.inputs.read({ kind: 'exists', name: path, detail: kind });
      return [input.value === (found ? PRESENT : ABSENT) ? input : moved(input)];
    });
  }

  private listings(): Input[] {
    const seen = new Map<
      string,
      { folder: string; kinds: Set<string>; pattern: string; entries: Map<string, Entry> }
    >();
    for (const { folder, kind, pattern, names, task } of this.scene.observed.listings) {
      if (inAny(this.scene.layout.final, folder) || this.isNoise(folder, task)) continue;
      const key = `${pattern}\0${folder}`;
      const listing = seen.get(key) ?? { folder, kinds: new Set(), pattern, entries: new Map() };
      seen.set(key, listing);
      listing.kinds.add(kind);
      const isFolder = (name: string): boolean =>
        kind === 'any' ? this.inputs.exists(folder + sep + name, 'folder') : kind === 'folder';
      for (const name of names) listing.entries.set(name, { name, folder: isFolder(name) });
    }
    return [...seen.values()].map(({ folder, kinds, pattern, entries }) => {
      const kind = kinds.size > 1 || kinds.has('any') ? 'any' : kinds.has('file') ? 'file' : 'folder';
      const filter: Filter = { kind, pattern: this.patternFor(folder, pattern), ignored: this.madeIn(folder) };
      const input = this.inputs.read({ kind: 'listing', name: folder, detail: filterText(filter) });
      return input.value === listingValue([...entries.values()], filter) ? input : moved(input);
    });
  }

  /** A folder that the user's target made, and left empty, is in no list of files. Without it, the project must run. */
  private emptyFolders(): Input[] {
    return this.scene.observed.tasks
      .filter(({ name, file }) => name === 'MakeDir' && file && !this.inputs.places.isImmutable(file))
      .flatMap(({ folder, parameters }) => (parameters.Directories ?? []).map((text) => resolveIn(folder, text)))
      .filter((path) => !inAny(this.scene.layout.intermediate, path) && !this.inputs.disk.list(path).length)
      .map((name) => this.inputs.read({ kind: 'exists', name, detail: 'folder' }));
  }

  /** Reference resolution looks beside an assembly for its symbols, its documentation and the assemblies that it uses. */
  private beside(): Input[] {
    const { hashed, layout, needed } = this.scene;
    const built = [...layout.all, ...needed.folders];
    const assemblies = [...hashed].filter((path) => /\.dll$/i.test(path) && !inAny(built, path));
    return assemblies.flatMap((path) =>
      ['*.dll', `${basename(path, extname(path))}.*`].map((pattern) => {
        const detail = filterText({ kind: 'file', pattern, ignored: [] });
        return this.inputs.read({ kind: 'listing', name: dirname(path), detail });
      }),
    );
  }

  /** The SDK lists `obj` only in order to import `Name.csproj.*.props` and `.targets`. */
  private patternFor(folder: string, pattern: string): string {
    return this.scene.layout.restore.includes(folder) ? `${basename(this.scene.task.node.path)}.*` : pattern;
  }

  private madeIn(folder: string): string[] {
    const { own, layout } = this.scene;
    const files = [...own].filter((path) => !inAny(layout.all, path) && dirname(path) === folder);
    return [...new Set([...layout.all, ...files].flatMap((path) => entryToward(folder, path) ?? []))].sort();
  }

  /** `reader` is the MSBuild task that looked, if any did. */
  private isNoise(path: string, reader: string | undefined): boolean {
    const { task, layout, needed } = this.scene;
    // Exec only looks for the shell. What its command reads is declared, or else makes the project run every time.
    if (reader === 'Exec' || inAny(layout.intermediate, path)) return true;
    if (isScratch(path)) return !isScratch(task.node.path);
    // What the restore is about to write cannot be an input of it.
    if (task.question === 'restore' && inAny(layout.all, path)) return true;
    return reader !== undefined && inAny(needed.folders, path);
  }
}

/** MSBuild keeps the scripts and response files of tools in a folder that is named anew for each process. */
function isScratch(path: string): boolean {
  return path.split(sep).some((name) => TOOL_FOLDERS.includes(name) || name.startsWith('MSBuildTemp'));
}
