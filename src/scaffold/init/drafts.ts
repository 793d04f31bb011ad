import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside } from '../../platform/paths.js';
import { TRAVERSAL_FILE } from './survey.js';

/** A dirs.proj to write, and what it is to list. Paths are absolute. */
export interface Draft {
  readonly file: string;
  readonly projects: string[];
  readonly traversals: string[];
}

/** The folders strictly between `root` and a file's own folder, from the top down. */
function foldersLeadingTo(file: string, root: string): string[] {
  const folders: string[] = [];
  for (let folder = dirname(dirname(file)); folder !== root && isInside(root, folder); folder = dirname(folder)) {
    folders.push(folder);
  }
  return folders.reverse();
}

/**
 * Shares projects and existing traversals out among the files to write; the root's comes first. A folder that holds
 * a project gets none, since the two would share an `obj` folder.
 */
export function draftsFor(root: string, listed: Omit<Draft, 'file'>, perFolder: boolean): Draft[] {
  const top: Draft = { file: join(root, TRAVERSAL_FILE), projects: [], traversals: [] };
  const drafts = new Map([[top.file, top]]);
  const projectFolders = new Set(listed.projects.map(dirname));

  const ownerOf = (member: string): Draft => {
    let owner = top;
    for (const folder of perFolder ? foldersLeadingTo(member, root) : []) {
      const file = join(folder, TRAVERSAL_FILE);
      if (projectFolders.has(folder) || existsSync(file)) break;
      const draft = drafts.get(file) ?? { file, projects: [], traversals: [] };
      if (!drafts.has(file)) owner.traversals.push(file);
      drafts.set(file, draft);
      owner = draft;
    }
    return owner;
  };
  for (const project of listed.projects) ownerOf(project).projects.push(project);
  for (const traversal of listed.traversals) ownerOf(traversal).traversals.push(traversal);
  return [...drafts.values()];
}
