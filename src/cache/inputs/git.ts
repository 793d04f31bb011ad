import { dirname, join, resolve } from 'node:path';
import { digest } from '../digest.js';
import { ABSENT, type Disk } from '../disk.js';

/** `commit` is what Source Link reads; `branch` adds what a package records, and `tags` what versioning tools read. */
export type GitDetail = 'commit' | 'branch' | 'tags';

/** The work tree that holds a folder. */
export function workTreeOf(folder: string, disk: Disk): string | undefined {
  for (let each = folder; ; each = dirname(each)) {
    if (disk.stat(join(each, '.git'))) return each;
    if (dirname(each) === each) return undefined;
  }
}

/** The state of a work tree's repository. It is read from the files, because starting git would double a quick build. */
export function gitState(workTree: string, detail: GitDetail, disk: Disk): string {
  const link = join(workTree, '.git');
  const own = disk.isFile(link) ? resolve(workTree, disk.text(link).replace('gitdir:', '').trim()) : link;
  const common = resolve(own, disk.text(join(own, 'commondir')).trim());
  const head = disk.text(join(own, 'HEAD')).trim();
  // Only the remotes matter: a branch's upstream changes often. An address may hold a token, so it is hashed.
  const remotes =
    disk.text(join(common, 'config')).match(/^\s*(\[remote .*|\[url .*|url\s*=.*|insteadOf\s*=.*)$/gim) ?? [];
  const state = [digest([...remotes, disk.text(join(workTree, '.gitmodules'))].join('\n')).slice(0, 16)];
  if (disk.stat(join(common, 'reftable'))) {
    state.unshift(git(workTree, 'rev-parse', 'HEAD'));
    if (detail !== 'commit') state.push(git(workTree, 'symbolic-ref', 'HEAD'));
  } else {
    state.unshift(commitOf(head, common, disk));
    if (detail !== 'commit') state.push(head);
  }
  if (detail === 'tags') state.push(digest(git(workTree, 'show-ref', '--tags') + disk.text(join(common, 'shallow'))));
  return state.join(' ');
}

function commitOf(head: string, common: string, disk: Disk): string {
  let value = head;
  for (let hops = 0; value.startsWith('ref:') && hops < 5; hops++) {
    const name = value.slice(4).trim();
    const packed = (): string | undefined =>
      disk
        .text(join(common, 'packed-refs'))
        .split(/\r?\n/)
        .find((line) => line.endsWith(` ${name}`));
    value = disk.text(join(common, name)).trim() || (packed()?.split(' ')[0] ?? ABSENT);
  }
  return value;
}

function git(cwd: string, ...args: string[]): string {
  const { execFileSync } = process.getBuiltinModule('node:child_process');
  try {
    return execFileSync('git', args, {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: Infinity,
      windowsHide: true,
    }).trim();
  } catch {
    return ABSENT;
  }
}
