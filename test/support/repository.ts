import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { type Running, start } from './process.js';

export const PACKAGE_ROOT = resolve(import.meta.dirname, '../..');
export const CLI = join(PACKAGE_ROOT, 'bin/traverse.js');

export type Files = Record<string, string | Uint8Array>;

export interface RunOptions {
  /** Relative to the repository. */
  cwd?: string;
  /** Added to the environment; `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
}

/** What would make a test depend on the CI service, terminal or cache server of whoever runs it. */
const AMBIENT = /^(CI$|GITHUB_|TF_BUILD$|SYSTEM_PULLREQUEST|TRAVERSE_|FORCE_COLOR$|NO_COLOR$|GIT_)/;

/** A temporary repository with a cache folder of its own. */
export class Repository {
  /** Holds the repository and its cache; free for other files that are to stay outside the repository. */
  readonly scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'traverse-')));
  readonly root = join(this.scratch, 'repo');
  readonly cache = join(this.scratch, 'cache');
  /** `CI` keeps the background process off; set it to `undefined` to have one. */
  readonly env: NodeJS.ProcessEnv = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !AMBIENT.test(name))),
    CI: 'true',
    // Reading these can triple the time that Node.js takes to start.
    NODE_EXTRA_CA_CERTS: undefined,
    TRAVERSE_CACHE_DIR: this.cache,
    TRAVERSE_DAEMON_DIR: join(this.scratch, 'daemon'),
    DOTNET_NOLOGO: '1',
    DOTNET_CLI_TELEMETRY_OPTOUT: '1',
    TESTINGPLATFORM_TELEMETRY_OPTOUT: '1',
    GIT_AUTHOR_NAME: 'test',
    GIT_AUTHOR_EMAIL: 'test@example.invalid',
    GIT_COMMITTER_NAME: 'test',
    GIT_COMMITTER_EMAIL: 'test@example.invalid',
  };
  readonly #started: Running[] = [];

  /** For `beforeAll`: call `remove` in `afterAll`. Inside a test, use {@link repository}. */
  constructor(files: Files = {}) {
    fs.mkdirSync(this.root);
    this.write(files);
  }

  path(relative = '') {
    return resolve(this.root, relative);
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(path)), { recursive: true });
      fs.writeFileSync(this.path(path), content);
    }
  }

  /** Copies in a folder of this package, such as `examples/shop`, without what a build left there. */
  copy(folder: string) {
    const filter = (path: string) => !/[\\/](bin|obj|dist|node_modules|\.traverse)$/.test(path);
    fs.cpSync(join(PACKAGE_ROOT, folder), this.root, { recursive: true, filter });
    return this;
  }

  read(path: string) {
    return fs.readFileSync(this.path(path), 'utf8');
  }

  json(path: string) {
    return JSON.parse(this.read(path));
  }

  exists(path: string) {
    return fs.existsSync(this.path(path));
  }

  delete(...paths: string[]) {
    for (const path of paths) fs.rmSync(this.path(path), { recursive: true, force: true });
  }

  /** Starts a program without waiting for it. One that still runs at the end of the test is ended. */
  start(command: string, args: string[], { cwd, env }: RunOptions = {}) {
    const running = start(command, args, { cwd: this.path(cwd), env: { ...this.env, ...env } });
    this.#started.push(running);
    return running;
  }

  startTraverse(args: string[], options?: RunOptions) {
    return this.start(process.execPath, [CLI, ...args], options);
  }

  traverse(args: string[], options?: RunOptions) {
    return this.startTraverse(args, options).result;
  }

  dotnet(args: string[], options?: RunOptions) {
    return this.start('dotnet', args, options).result;
  }

  /** Gives git's trimmed output, and throws where it fails. */
  async git(...args: string[]) {
    const { code, stdout, output } = await this.start('git', args).result;
    if (code !== 0) throw new Error(`git ${args.join(' ')} failed:\n${output}`);
    return stdout.trim();
  }

  /** Commits every file, first making this a git repository with the branch `main` if it is none. */
  async commit(message = 'Change') {
    if (!this.exists('.git')) await this.git('init', '-q', '-b', 'main');
    await this.git('add', '-A');
    await this.git('-c', 'commit.gpgsign=false', 'commit', '-q', '--allow-empty', '-m', message);
  }

  async remove() {
    for (const { child } of this.#started) child.kill('SIGKILL');
    await Promise.allSettled(this.#started.map(({ result }) => result));
    fs.rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** A repository that is removed when the running test ends. */
export function repository(files: Files = {}) {
  const made = new Repository(files);
  onTestFinished(() => made.remove());
  return made;
}
