import { existsSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { isAside } from '../../platform/files.js';
import type { Footprint } from '../../workspace/model.js';

/** Something happened to a path. `entry` means that it came or went, rather than that it was written to. */
export interface FileEvent {
  readonly path: string;
  readonly entry: boolean;
}

const EDITOR_FILE = /^(\.#.*|#.*#|.*~|\..*\.sw.|.*\.tmp|.*___jb_\w+___|\.DS_Store)$/i;
const TOOL_FOLDER = /(^|[\\/])(bin|obj|TestResults|node_modules|\.traverse|\.git|\.vs|\.idea)([\\/]|$)/i;
/** The .NET SDK and restored packages do not change in place, and have thousands of folders. */
const INSTALLED = /[\\/](\.nuget|dotnet[\\/](sdk|sdk-manifests|packs|shared))[\\/]/i;

/** Which folders to follow after a run, and which events in them call for another. */
export class Relevance {
  /** Every folder on the way to an input: one that is missing now may come back. */
  readonly folders = new Set<string>();
  readonly #outputFolders = new Set<string>();

  constructor(
    private readonly footprint: Footprint,
    private readonly root: string,
  ) {
    const sources = [...footprint.inputs].filter((path) => !footprint.outputs.has(path)).map((path) => dirname(path));
    for (const start of [...sources, ...footprint.folders]) {
      if (!INSTALLED.test(relative(root, start))) addWithParents(this.folders, start, root);
    }
    for (const output of footprint.outputs) addWithParents(this.#outputFolders, dirname(output), root);
  }

  /** `duringRun`: the event came while a run was under way, so the run itself may have caused it. */
  matters({ path, entry }: FileEvent, duringRun: boolean): boolean {
    const { inputs, folders, outputs } = this.footprint;
    if (outputs.has(path) || isAside(path)) return false;
    const toolsOwn = TOOL_FOLDER.test(relative(this.root, path));
    if (inputs.has(path)) return !(toolsOwn && (duringRun || !isSource(path)));
    if (!entry || toolsOwn || (duringRun && this.#outputFolders.has(path))) return false;
    if (this.folders.has(path)) return true;
    // A file that came and went, as in an editor's safe save, changed nothing.
    return folders.has(dirname(path)) && !EDITOR_FILE.test(basename(path)) && existsSync(path);
  }
}

/** An IDE's own builds rewrite files in `obj` all the time. A checked-in script in `bin` is another matter. */
function isSource(path: string): boolean {
  return !/[\\/](obj|\.traverse)[\\/]/i.test(path);
}

function addWithParents(folders: Set<string>, start: string, root: string): void {
  for (let folder = start; !folders.has(folder); folder = dirname(folder)) {
    folders.add(folder);
    if (folder.length <= root.length) return;
  }
}
