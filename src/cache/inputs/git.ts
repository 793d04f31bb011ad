import { join, resolve } from 'node:path';
import { gitEnvironment } from '../../platform/git.js';
import { foldersUpFrom } from '../../platform/paths.js';
import { digest } from '../digest.js';
import { ABSENT, type Disk } from '../disk.js';

/** `commit` is what Source Link reads; `branch` adds what a package records, and `tags` what versioning tools read. */
export type GitDetail = 'commit' | 'branch' | 'tags';

/** The work tree that holds a folder. Like git, this passes over a `.git` folder that is no repository. */
export function workTreeOf(folder: string, disk: Disk): string | undefined {
  return foldersUpFrom(folder).find(
    (each) => disk.stat(join(each, '.git')) && (disk.isFile(join(each, '.git')) || disk.stat(join(each, '.git/HEAD'))),
  );
}

/** The state of a work tree's repository. It is read from the files, because starting git would double a quick build. */
export function gitState(workTree: string, detail: GitDetail, disk: Disk): string {
  const references = new References(workTree, disk);
  const { common } = references;
  // Only the remotes matter: a branch's upstream changes often. An address may hold a token, so it is hashed.
  const remotes =
    disk.text(join(common, 'config')).match(/^\s*(\[remote .*|\[url .*|url\s*=.*|insteadOf\s*=.*)$/gim) ?? [];
  const modules = disk.text(join(workTree, '.gitmodules'));
  // Source Link records the commit that each submodule has checked out.
  const submodules = Array.from(modules.matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gim), ([, path = '']) =>
    new References(resolve(workTree, path), disk).commit(),
  );
  const state = [references.commit(), digest([...remotes, modules, ...submodules].join('\n')).slice(0, 16)];
  if (detail !== 'commit') state.push(references.head());
  if (detail === 'tags') state.push(digest(references.tags() + disk.text(join(common, 'shallow'))));
  return state.join(' ');
}

/** A repository's references: loose, packed, or in a reftable. */
class References {
  /** A linked work tree has a HEAD of its own, and shares the rest. */
  private readonly own: string;
  readonly common: string;

  constructor(
    private readonly workTree: string,
    private readonly disk: Disk,
  ) {
    const link = join(workTree, '.git');
    this.own = disk.isFile(link) ? resolve(workTree, disk.text(link).replace('gitdir:', '').trim()) : link;
    this.common = resolve(this.own, disk.text(join(this.own, 'commondir')).trim());
  }

  head(): string {
    return (
      this.fromTables('rev-parse', '--symbolic-full-name', 'HEAD') ?? this.disk.text(join(this.own, 'HEAD')).trim()
    );
  }

  commit(): string {
    let value = this.fromTables('rev-parse', 'HEAD') ?? this.head();
    for (let hops = 0; value.startsWith('ref:') && hops < 5; hops++) {
      const name = value.slice(4).trim();
      value = this.disk.text(join(this.common, name)).trim() || (this.packed(name).get(name) ?? ABSENT);
    }
    return value;
  }

  tags(): string {
    const listed = this.fromTables('for-each-ref', '--format=%(refname),%(objectname)', 'refs/tags');
    if (listed !== undefined) return listed;
    const tags = this.packed('refs/tags/');
    const names = ['refs/tags'];
    for (const name of names) {
      const path = join(this.common, name);
      if (this.disk.isFile(path)) tags.set(name, this.disk.text(path).trim());
      else for (const entry of this.disk.list(path)) names.push(`${name}/${entry.name}`);
    }
    return Array.from(tags, String).sort().join('\n');
  }

  /** Ids by name. */
  private packed(prefix: string): Map<string, string> {
    const lines = this.disk.text(join(this.common, 'packed-refs')).split(/\r?\n/);
    const pairs = lines.filter((line) => line.includes(` ${prefix}`)).map((line) => line.split(' '));
    return new Map(pairs.map(([id = '', name = '']) => [name, id]));
  }

  /**
   * Only git reads a reftable; nothing where there is none. It may be too old, or refuse a checkout of another user's.
   * Then the lists of tables stand in, which change with every reference.
   */
  private fromTables(...args: string[]): string | undefined {
    if (!this.disk.stat(join(this.common, 'reftable'))) return undefined;
    const { spawnSync } = process.getBuiltinModule('node:child_process');
    const options = { cwd: this.workTree, env: gitEnvironment(process.env), maxBuffer: Infinity, windowsHide: true };
    const { status, stdout } = spawnSync('git', args, options);
    if (status === 0) return stdout.toString().trim();
    return digest([this.own, this.common].map((folder) => this.disk.text(join(folder, 'reftable/tables.list'))).join());
  }
}
