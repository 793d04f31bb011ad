import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import type { Repository, RunOptions } from './repository.js';

/** The paths in a repository that match, with forward slashes. */
function pathsIn(repo: Repository, pattern: RegExp) {
  const paths = readdirSync(repo.root, { recursive: true, encoding: 'utf8' });
  return paths.map((path) => path.replaceAll('\\', '/')).filter((path) => pattern.test(path));
}

/** A digest of each file under a `bin` folder. A package gives one for each file in it. */
export function outputsOf(repo: Repository) {
  const files = pathsIn(repo, /(^|\/)bin\//).filter((path) => statSync(repo.path(path)).isFile());
  return Object.fromEntries(
    files.flatMap((path) => {
      const bytes = readFileSync(repo.path(path));
      if (!path.endsWith('.nupkg')) return [[path, createHash('sha256').update(bytes).digest('hex')]];
      // NuGet names one part at random, and lists that name in another.
      const parts = checksumsIn(bytes).filter(([name]) => !/\.(psmdcp|rels)$/.test(name));
      return parts.map(([name, checksum]) => [`${path}/${name}`, checksum]);
    }),
  );
}

/** Reads the central directory of a zip file that has no comment. */
function checksumsIn(zip: Buffer) {
  let at = zip.readUInt32LE(zip.length - 6);
  return Array.from({ length: zip.readUInt16LE(zip.length - 12) }, () => {
    const [name, extra, comment] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    const entry = [zip.toString('utf8', at + 46, at + 46 + name), zip.toString('hex', at + 16, at + 20)];
    at += 46 + name + extra + comment;
    return entry;
  });
}

export function deleteOutputs(repo: Repository) {
  repo.delete(...pathsIn(repo, /(^|\/)(bin|obj|\.traverse)$/));
}

/** Every .NET process that has this environment leaves a trace. */
export function hostTrace(repo: Repository) {
  const file = `${repo.scratch}/host.log`;
  return { env: { COREHOST_TRACE: '1', COREHOST_TRACEFILE: file }, started: () => repo.exists(file) };
}

/** Runs traverse. `statuses` has those of the verb's own tasks, by the project's name; `restore` is the restore's. */
export async function reported(repo: Repository, args: string[], options?: RunOptions) {
  const file = `${repo.scratch}/report.json`;
  const { code, output } = await repo.traverse([...args, '--report', file], options);
  const tasks: { project: string; target: string; status: string; reason: string }[] = repo.json(file).tasks;
  const statusesOf = (verb: string) =>
    Object.fromEntries(
      tasks
        .filter(({ target }) => target === verb)
        .map(({ project, status }) => [project.replace(/^.*\/|\.\w+$/g, ''), status]),
    );
  const told = `${output}\n${tasks.map((task) => Object.values(task).join(' | ')).join('\n')}`;
  return { code, output, told, statusesOf, restore: tasks.find(({ target }) => target === 'restore')?.status };
}
