import { extname, join } from 'node:path';
import { entriesOf } from '../../platform/files.js';

export const TRAVERSAL_FILE = 'dirs.proj';

/** The kinds that the .NET SDK builds by itself. */
export const PROJECT_EXTENSIONS = ['.csproj', '.fsproj', '.vbproj'];

/** Folders whose project files are copies or belong to tools. Those that start with a dot are passed over too. */
export const FOREIGN_FOLDERS = ['bin', 'obj', 'node_modules'];

/** What lies beneath a folder. Paths are absolute. */
export interface Survey {
  readonly projects: string[];
  /** Nested dirs.proj files. Each decides what is built beneath it, so the search stops there. */
  readonly traversals: string[];
  /** Project files of other kinds, such as .vcxproj. */
  readonly others: string[];
}

export function survey(root: string): Survey {
  const found: Survey = { projects: [], traversals: [], others: [] };
  const pending = [root];
  for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
    const entries = entriesOf(folder);
    if (folder !== root && entries.some(({ name }) => name === TRAVERSAL_FILE)) {
      found.traversals.push(join(folder, TRAVERSAL_FILE));
      continue;
    }
    for (const entry of entries) {
      const [name, path] = [entry.name.toLowerCase(), join(folder, entry.name)];
      if (entry.isDirectory()) {
        if (!name.startsWith('.') && !FOREIGN_FOLDERS.includes(name)) pending.push(path);
      } else if (PROJECT_EXTENSIONS.includes(extname(name))) found.projects.push(path);
      else if (/\.\w*proj$/.test(name) && name !== TRAVERSAL_FILE) found.others.push(path);
    }
  }
  return { projects: found.projects.sort(), traversals: found.traversals.sort(), others: found.others.sort() };
}
