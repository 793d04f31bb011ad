import { dirname, join } from 'node:path';
import { linksIn } from '../../msbuild/linked-files.js';
import { resolveFrom } from '../../msbuild/paths.js';
import { addNew } from '../../platform/collections.js';
import { foldersUpFrom } from '../../platform/paths.js';
import type { ObservedTask } from '../../runners/worker/protocol.js';
import type { Disk } from '../disk.js';
import { workTreeOf } from '../inputs/git.js';
import { resolveIn } from './layout.js';

/** Files that tasks look for in a folder and in every folder above it. */
const SOUGHT: Readonly<Record<string, readonly string[]>> = {
  GetUntrackedFiles: ['.gitignore'],
  GetBuildVersion: ['version.json', 'version.txt'],
  WeavingTask: ['FodyWeavers.xml'],
};

/** The files that a task reads, or looks for, though no parameter names them. */
export function hiddenReads(task: ObservedTask, named: readonly string[], disk: Disk): string[] {
  const sought = SOUGHT[task.name];
  if (sought) return soughtAbove(task, sought, disk);
  const searchPath = (task.parameters.ProtoPath ?? []).map((folder) => resolveIn(task.folder, folder));
  const found = new Set<string>();
  for (const pending = [...named]; pending.length;) {
    const file = pending.pop() ?? '';
    for (const path of linksIn(file, (each) => disk.text(each))) {
      for (const each of [resolveFrom(file, path), ...searchPath.map((folder) => join(folder, path))]) {
        if (addNew(found, each)) pending.push(each);
      }
    }
  }
  return [...found];
}

/** The compiler copies parts of other files into the documentation that it writes. */
export function documentationIncludes(task: ObservedTask, sources: readonly string[], disk: Disk): string[] {
  if (!task.parameters.DocumentationFile) return [];
  return sources
    .filter((file) => /\.(cs|vb)$/i.test(file))
    .flatMap((file) =>
      [...disk.text(file).matchAll(/<include\s+file\s*=\s*["']([^"']+)/g)].map(([, path = '']) => ({ file, path })),
    )
    .flatMap(({ file, path }) => [resolveFrom(file, path), resolveFrom(join(task.folder, 'project'), path)]);
}

/** Where an SDK came from a package: the global.json that may give its version, and the nearer places for one. */
export function sdkPins(project: string, packageImports: readonly string[], disk: Disk): string[] {
  if (!packageImports.some((file) => /[\\/]sdk[\\/][^\\/]+$/i.test(file))) return [];
  const files = foldersUpFrom(dirname(project)).map((folder) => join(folder, 'global.json'));
  return files.slice(0, files.findIndex((file) => disk.isFile(file)) + 1);
}

function soughtAbove({ folder, parameters }: ObservedTask, names: readonly string[], disk: Disk): string[] {
  const start = resolveIn(folder, parameters.ProjectDirectory?.[0] ?? '');
  const top = workTreeOf(start, disk) ?? start;
  const starts = [start, ...(parameters.Files ?? []).map((file) => dirname(resolveIn(folder, file)))];
  const folders = new Set<string>();
  for (let each of starts) {
    for (; each.startsWith(top) && !folders.has(each); each = dirname(each)) folders.add(each);
  }
  return [...folders].flatMap((each) => names.map((name) => join(each, name)));
}
