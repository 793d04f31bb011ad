import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { isAside } from '../../platform/files.js';
import { isInside } from '../../platform/paths.js';
import type { Footprint } from '../../workspace/model.js';

/** Something happened to a path. `entry` means that it came or went, rather than that it was written to. */
export interface FileEvent {
  readonly path: string;
  readonly entry: boolean;
}

/** What a run read, as far as is known. */
export interface Reads extends Footprint {
  /** The folders of the tasks that failed: any file in one may be an input. */
  readonly suspects: ReadonlySet<string>;
}

const EDITOR_FILE = /^(\.#.*|#.*#|.*~|\..*\.sw.|.*\.tmp|.*___jb_\w+___|\.DS_Store)$/i;
const TOOL_FOLDER = /(^|[\\/])(bin|obj|TestResults|node_modules|\.traverse|\.git|\.vs|\.idea)([\\/]|$)/i;
/** Where MSBuild writes the script of each `Exec`, and then tests for it. */
const MSBUILD_TEMP = /[\\/]MSBuildTemp[^\\/]*([\\/]|$)/;
/** The .NET SDK and restored packages do not change in place, and have thousands of folders. */
const INSTALLED = /(^|[\\/])(\.nuget[\\/]packages|\.?dotnet[\\/](sdk|sdk-manifests|packs|shared))[\\/]/i;

/** Whether a relative path is, or is in, a folder that tools write and people do not. */
export function isToolFolder(path: string): boolean {
  return TOOL_FOLDER.test(path);
}

/** Which folders to follow after a run, and which events in them call for another. */
export class Relevance {
  /** Every folder on the way to an input: one that is missing now may come back. */
  readonly folders = new Set<string>();
  readonly #outputFolders = new Set<string>();
  /** The files that inputs link to. A save is reported in their folder, not in the link's. */
  readonly #linked = new Set<string>();

  constructor(
    private readonly reads: Reads,
    private readonly root: string,
  ) {
    const files = [...reads.inputs].filter((path) => !reads.outputs.has(path) && !isInstalled(path, root));
    for (const file of files) for (const target of targetOf(file)) this.#linked.add(target);
    const sources = [...files, ...this.#linked].map((path) => dirname(path));
    for (const start of new Set([...sources, ...reads.folders, ...reads.suspects])) {
      if (!isInstalled(start, root)) addWithParents(this.folders, start, root);
    }
    for (const output of reads.outputs) addWithParents(this.#outputFolders, dirname(output), root);
  }

  /** `duringRun`: the event came while a run was under way, so the run itself may have caused it. */
  matters({ path, entry }: FileEvent, duringRun: boolean): boolean {
    const { inputs, folders } = this.reads;
    if (this.#isOutput(path)) return false;
    const toolsOwn = isToolFolder(relative(this.root, path));
    if (inputs.has(path) || this.#linked.has(path)) return !toolsOwn || (!duringRun && isSource(path));
    if (toolsOwn && (duringRun || !this.#isInSourceBin(path))) return false;
    if (!entry || (duringRun && this.#outputFolders.has(path))) return false;
    if (this.folders.has(path)) return true;
    // A file that came and went, as in an editor's safe save, changed nothing.
    return folders.has(dirname(path)) && !EDITOR_FILE.test(basename(path)) && existsSync(path);
  }

  /** Whether a task that failed may have read this file. */
  mayMatter({ path }: FileEvent): boolean {
    const name = basename(path);
    return (
      this.reads.suspects.has(dirname(path)) && !this.#isOutput(path) && !isToolFolder(name) && !EDITOR_FILE.test(name)
    );
  }

  /** A folder such as `tools/bin` or `wwwroot/lib/bin`, which a glob covers and no build writes to. */
  #isInSourceBin(path: string): boolean {
    const folder = dirname(path);
    const otherNames = relative(this.root, path).replace(/(^|[\\/])bin(?=[\\/])/gi, '');
    return this.reads.folders.has(folder) && !this.#outputFolders.has(folder) && !isToolFolder(otherNames);
  }

  #isOutput(path: string): boolean {
    return this.reads.outputs.has(path) || isAside(path) || MSBUILD_TEMP.test(path);
  }
}

function targetOf(file: string): string[] {
  try {
    return lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ? [realpathSync(file)] : [];
  } catch {
    return [];
  }
}

function isInstalled(folder: string, root: string): boolean {
  return INSTALLED.test(isInside(root, folder) ? relative(root, folder) : folder);
}

/** An IDE's own builds rewrite files in `obj` all the time. A checked-in script in `bin` is another matter. */
function isSource(path: string): boolean {
  return !/[\\/](obj|\.traverse)[\\/]/i.test(path);
}

/** Up to the root. Of a folder outside the repository, no parent is followed. */
function addWithParents(folders: Set<string>, start: string, root: string): void {
  for (let folder = start; !folders.has(folder); folder = dirname(folder)) {
    folders.add(folder);
    if (!isInside(root, dirname(folder))) return;
  }
}
