import { basename, dirname, join } from 'node:path';
import type { ObservedTask } from '../../runners/worker/protocol.js';
import type { Disk } from '../disk.js';
import { valuesOf } from './known-tasks.js';
import { resolveIn } from './layout.js';

/**
 * What a task that traverse cannot follow reads, beyond the `Inputs` of its target, which seldom name the program
 * itself: the files on its command line, and the assemblies that a .NET program among all these runs with.
 */
export function programFiles(task: ObservedTask, declared: readonly string[], disk: Disk): string[] {
  const folder = resolveIn(task.folder, task.parameters.WorkingDirectory?.[0] ?? '');
  const words = valuesOf(task).flatMap((text) => [...text.split(/["']/), ...text.split(/[\s"';=<>|&]/)]);
  const named = words
    .filter(mayBePath)
    .map((word) => resolveIn(folder, word))
    .filter((path) => disk.isFile(path));
  return [...new Set([...named, ...[...named, ...declared].flatMap((file) => runsWith(file, disk))])];
}

export function mayBePath(text: string): boolean {
  return text.length > 0 && text.length < 2048 && !/[\n\0]/.test(text);
}

/** `Tool.deps.json` lists them for `Tool.dll`, and for its launcher, `Tool` or `Tool.exe`. */
function runsWith(program: string, disk: Disk): string[] {
  const list = `${program.replace(/\.(dll|exe)$/i, '')}.deps.json`;
  if (!disk.isFile(list)) return [];
  const assemblies = disk.text(list).match(/(?<=")[^"]+\.dll(?=")/g) ?? [];
  return [
    list,
    ...assemblies.map((name) => join(dirname(program), basename(name))).filter((path) => disk.isFile(path)),
  ];
}
