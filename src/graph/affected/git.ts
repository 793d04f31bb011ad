import { execFile } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { GRAPH } from '../../diagnostics/codes/graph.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { gitEnvironment } from '../../platform/git.js';

export interface Change {
  /** Absolute. */
  readonly path: string;
  /** A file that moved was deleted in one place and added in another. */
  readonly kind: 'added' | 'changed' | 'deleted';
  /** A submodule or a nested repository: anything in it may differ. */
  readonly folder: boolean;
  /** Where the file only links to one that changed: that change. */
  readonly origin?: Change;
}

/** The change that git reported. */
export function rootChange(change: Change): Change {
  return change.origin ? rootChange(change.origin) : change;
}

interface IndexEntry {
  /** From the top of the working tree. */
  readonly name: string;
  readonly symbolic: boolean;
}

/** How the working tree differs from the commit at which this branch left its base. */
export interface Difference {
  /** The top of the working tree. */
  readonly root: string;
  readonly changes: readonly Change[];
  /** Every tracked file. */
  readonly index: readonly IndexEntry[];
  /** The bytes of a file in that commit. */
  before(path: string): Promise<Buffer>;
}

interface Reply {
  readonly ok: boolean;
  readonly bytes: Buffer;
  readonly text: string;
  readonly code: unknown;
  readonly complaint: string;
}

type Git = (args: readonly string[], input?: string) => Promise<Reply>;

/** Where CI services name the target branch of a pull request: GitHub, Azure, GitLab, Bitbucket, Jenkins. */
const TARGET_VARIABLES = [
  'GITHUB_BASE_REF',
  'SYSTEM_PULLREQUEST_TARGETBRANCH',
  'CI_MERGE_REQUEST_TARGET_BRANCH_NAME',
  'BITBUCKET_PR_DESTINATION_BRANCH',
  'CHANGE_TARGET',
];
const DEFAULT_BRANCHES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master'];
/** Each option overrules a setting of the user's. Without the first, a file counts as changed when only its time has. */
const DIFF = '-c diff.autoRefreshIndex=true diff --raw -z --no-renames --no-ext-diff --ignore-submodules=none'.split(
  ' ',
);
const NO_COMMON_COMMIT = 1;
const SUBMODULE_MODE = '160000';
const LINK_MODE = '120000';
/** How `ls-files` gives a tracked file: mode, hash and stage, then the name. An untracked one is a name alone. */
const STAGED = /^(\d{6}) [0-9a-f]+ \d\t(.*)$/s;
const FULL_CLONE = 'In CI, check out with the whole history (fetch-depth: 0 on GitHub, fetchDepth: 0 on Azure).';

export async function differenceFrom(base: string | undefined, folder: string, env: Environment): Promise<Difference> {
  const root = await rootOf(folder, env);
  const git: Git = (args, input) => run(args, root, env, input);
  const [tracked, files] = await Promise.all([
    mergeBase(git, base, env).then(async (commit) => ({
      commit,
      diff: demand(await git([...DIFF, commit, '--'])),
    })),
    git(['ls-files', '-z', '--stage', '--others', '--exclude-standard']).then(demand),
  ]);
  const changes = parseDiff(tracked.diff.text, root);
  const index: IndexEntry[] = [];
  for (const entry of files.text.split('\0')) {
    const [, mode, name = entry] = STAGED.exec(entry) ?? [];
    if (mode) index.push({ name, symbolic: mode === LINK_MODE });
    else if (name) changes.push({ path: resolve(root, name), kind: 'added', folder: name.endsWith('/') });
  }
  const before = async (path: string): Promise<Buffer> =>
    demand(await git(['cat-file', 'blob', `${tracked.commit}:${relative(root, path).replaceAll(sep, '/')}`])).bytes;
  return { root, changes, index, before };
}

/** Spelt as the graph spells its paths, which may lead through a link, where git gives the real one. */
async function rootOf(folder: string, env: Environment): Promise<string> {
  const reply = await run(['rev-parse', '--show-toplevel'], folder, env);
  if (!reply.ok) {
    const message = `--affected needs git and a git repository: ${reply.complaint}`;
    throw new InputError(GRAPH.gitFailed, message, { file: folder });
  }
  return resolve(folder, relative(realpathSync.native(folder), realpathSync.native(reply.text.replace(/\r?\n$/, ''))));
}

async function mergeBase(git: Git, given: string | undefined, env: Environment): Promise<string> {
  const { name, commit } = await findBase(git, given, env);
  const reply = await git(['merge-base', commit, 'HEAD']);
  if (reply.ok) return reply.text.trim();
  if (reply.code !== NO_COMMON_COMMIT) demand(reply);
  const shallow = (await git(['rev-parse', '--is-shallow-repository'])).text.trim() === 'true';
  const message = shallow
    ? `This clone is too shallow to hold the commit at which HEAD left ${name}. Run 'git fetch --unshallow'. ${FULL_CLONE}`
    : `HEAD and ${name} have no commit in common. Give --base a branch or commit that HEAD comes from.`;
  throw new InputError(GRAPH.noMergeBase, message);
}

async function findBase(
  git: Git,
  given: string | undefined,
  env: Environment,
): Promise<{ name: string; commit: string }> {
  const target = TARGET_VARIABLES.map((name) => env[name]?.replace(/^refs\/heads\//, '')).find(Boolean);
  const wanted = given ?? target;
  const names =
    given !== undefined ? [given, `origin/${given}`] : target ? [`origin/${target}`, target] : DEFAULT_BRANCHES;
  const questions = names.map((name) => `${name.replace(/[\r\n]/g, ' ')}^{commit}\n`).join('');
  const answers = demand(await git(['cat-file', '--batch-check=%(objectname)'], questions)).text.split(/\r?\n/);
  const found = answers.findIndex((answer) => /^[0-9a-f]+$/.test(answer));
  const [name, commit] = [names[found], answers[found]];
  if (name && commit) return { name, commit };
  const message =
    wanted === undefined
      ? `This clone has no default branch to compare with (${DEFAULT_BRANCHES.join(', ')}). Name one with --base.`
      : `The base ${wanted} is not a branch or commit of this clone. Fetch it, or name another with --base.`;
  throw new InputError(GRAPH.unknownBase, `${message} ${FULL_CLONE}`);
}

/** Each entry is `:mode mode hash hash status`, then the path. */
function parseDiff(text: string, root: string): Change[] {
  return [...text.matchAll(/:(\d+) (\d+) \S+ \S+ (\w)\d*\0([^\0]*)\0/g)].map(([, from, to, status, name = '']) => ({
    path: resolve(root, name),
    kind: status === 'A' ? 'added' : status === 'D' ? 'deleted' : 'changed',
    folder: from === SUBMODULE_MODE || to === SUBMODULE_MODE,
  }));
}

function demand(reply: Reply): Reply {
  if (reply.ok) return reply;
  throw new InputError(GRAPH.gitFailed, `git could not tell what changed: ${reply.complaint}`);
}

function run(args: readonly string[], cwd: string, env: Environment, input = ''): Promise<Reply> {
  const options = { cwd, env: gitEnvironment(env), encoding: 'buffer', maxBuffer: Infinity } as const;
  return new Promise((done) => {
    const child = execFile('git', args, { ...options, windowsHide: true }, (failure, bytes, errors) => {
      const complaint =
        errors.toString().trim() || (failure?.code === 'ENOENT' ? 'git is not on PATH.' : failure?.message);
      done({ ok: !failure, bytes, text: bytes.toString(), code: failure?.code, complaint: complaint ?? '' });
    });
    // Where git stops before it has read this, its exit code says why.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
