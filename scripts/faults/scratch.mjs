import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Processes } from './processes.mjs';

const CLI = join(import.meta.dirname, '../../bin/traverse.js');

/** A temporary folder with a repository, a cache and a background process of its own. */
export class Scratch {
  constructor(name, variables = {}) {
    this.folder = realpathSync(mkdtempSync(join(tmpdir(), `traverse-${name}-`)));
    [this.root, this.cache, this.daemon] = ['repo', 'cache', 'daemon'].map((each) => join(this.folder, each));
    const inherited = Object.entries(process.env).filter(([key]) => !/^(CI$|GIT_|TRAVERSE_(?!PRIVATE))/.test(key));
    const own = { TRAVERSE_CACHE_DIR: this.cache, TRAVERSE_DAEMON_DIR: this.daemon };
    this.processes = new Processes(this.root, { ...Object.fromEntries(inherited), ...own, ...variables }, this.daemon);
  }

  traverse(args, variables) {
    return this.processes.start(process.execPath, [CLI, ...args], variables);
  }

  /** Stops the background process and prints the summary. A failure keeps the files, and sets the exit code. */
  async close(passed, summary) {
    await this.traverse(['stop']).ended;
    const left = await this.processes.problems({ stopped: true });
    console.log([...left, summary].join('\n'));
    if (passed && left.length === 0) return rmSync(this.folder, { recursive: true });
    console.log(`The files are kept in ${this.folder}.`);
    process.exitCode = 1;
  }
}
