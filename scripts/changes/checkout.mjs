import { execFileSync } from 'node:child_process';
import { statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Subject } from '../faults/subject.mjs';
import { PROJECTS, sources } from './sources.mjs';

/** With fixed names and dates, a state always has the same commit id. */
const IDENTITY = Object.fromEntries(
  ['AUTHOR', 'COMMITTER'].flatMap((role) => [
    [`GIT_${role}_NAME`, 'test'],
    [`GIT_${role}_EMAIL`, 'test@example.invalid'],
    [`GIT_${role}_DATE`, '2020-01-01T00:00:00Z'],
  ]),
);

/** Whole seconds, so that a time can be put back exactly. */
const LONG_AGO = 1_600_000_000;

/** The mixed repository, under git. Only the file that differs between its two branches is tracked. */
export class Checkout extends Subject {
  constructor(root) {
    super(root, PROJECTS, sources);
  }

  create() {
    this.write(new Set());
    this.git('init');
    this.git('remote', 'add', 'origin', 'https://example.invalid/owner/mixed.git');
    for (const branch of ['side', 'main']) {
      this.git('checkout', '-B', branch);
      writeFileSync(join(this.root, 'Core/Branch.cs'), `class Branch { public string Name => "${branch}"; }\n`);
      this.git('add', 'Core/Branch.cs');
      this.git('commit', '-m', branch);
      this.git('tag', `${branch}-base`);
    }
  }

  /** With `backdated`, an edit keeps the file's modification time, and a new file is older than every output. */
  enter(state, { backdated = false } = {}) {
    const branch = state.has('branch') ? 'side' : 'main';
    this.git('checkout', '-B', branch, `${branch}-base`);
    if (state.has('commit')) this.git('commit', '--allow-empty', '-m', 'more');
    const paths = backdated ? this.files(state) : [];
    const before = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
    this.write(state);
    for (const [index, path] of paths.entries()) {
      const was = before[index]?.mtimeMs ?? LONG_AGO * 1000;
      if (statSync(path).mtimeMs !== was) utimesSync(path, was / 1000, was / 1000);
    }
  }

  files(state) {
    return Object.entries(sources(state)).flatMap(([name, text]) => (text === undefined ? [] : join(this.root, name)));
  }

  git(...args) {
    const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', ...IDENTITY };
    execFileSync('git', args, { cwd: this.root, env, stdio: 'pipe' });
  }
}
