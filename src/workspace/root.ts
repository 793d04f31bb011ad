import { existsSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const MARKERS = ['dirs.proj', 'Directory.Build.props', 'Directory.Packages.props', 'global.json'];

/**
 * The top of the repository that holds a file: its git work tree, or else the highest folder with a build file.
 * It is the same from whichever folder traverse starts, so all commands share one state and one lock.
 */
export function repositoryRoot(entry: string): string {
  const shared = [homedir(), tmpdir()];
  let root = dirname(entry);
  for (let folder = root; dirname(folder) !== folder && !shared.includes(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return folder;
    if (MARKERS.some((name) => existsSync(join(folder, name)))) root = folder;
  }
  return root;
}
