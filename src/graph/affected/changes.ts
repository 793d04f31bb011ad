import { basename, dirname } from 'node:path';
import { append } from '../../platform/collections.js';
import { foldersUpFrom, pathKey } from '../../platform/paths.js';
import type { Change } from './git.js';

/** The changed files, indexed so that a project asks only about those that can concern it. */
export class Changes {
  private readonly byPath = new Map<string, Change>();
  private readonly byAncestor = new Map<string, Change[]>();
  readonly folders: readonly Change[];

  constructor(readonly all: readonly Change[]) {
    this.folders = all.filter(({ folder }) => folder);
    for (const change of all) {
      this.byPath.set(pathKey(change.path), change);
      for (const folder of ancestorsOf(change.path)) append(this.byAncestor, pathKey(folder), change);
    }
  }

  /** The change of this file, or of the submodule that holds it. */
  of(path: string): Change | undefined {
    const own = this.byPath.get(pathKey(path));
    if (own || !this.folders.length) return own;
    return ancestorsOf(path)
      .map((folder) => this.byPath.get(pathKey(folder)))
      .find((change) => change?.folder);
  }

  beneath(folder: string): readonly Change[] {
    return this.byAncestor.get(pathKey(folder)) ?? [];
  }

  named(...names: string[]): Change[] {
    return this.all.filter(({ path }) => names.includes(basename(path).toLowerCase()));
  }
}

/** From the folder that holds the path up to the root. */
export function ancestorsOf(path: string): string[] {
  return foldersUpFrom(dirname(path));
}
