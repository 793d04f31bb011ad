// Times whole processes, and reports each of traverse's as a ratio to its peer's in the same run.
import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const HERE = dirname(fileURLToPath(import.meta.url));
const CLI = join(HERE, '..', 'bin', 'traverse.js');

/** Everything that a benchmark makes lies here, its cache and its background process included. */
export const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'traverse-bench-')));
export const cache = join(scratch, 'cache');

const ENV = { ...process.env, CI: undefined, TRAVERSE_CACHE_DIR: cache, TRAVERSE_DAEMON_DIR: join(scratch, 'daemon') };

process.on('exit', () => {
  spawnSync(process.execPath, [CLI, 'stop'], { env: ENV });
  fs.rmSync(scratch, { recursive: true, force: true });
});
process.on('SIGINT', () => process.exit(130));

export function makeRepository(name, ...sizes) {
  const root = join(scratch, name);
  spawnSync(process.execPath, [join(HERE, 'make-repo.mjs'), root, ...sizes.map(String)], { stdio: 'inherit' });
  return root;
}

export async function commit(root) {
  const git = (...args) =>
    run('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', ...args], root);
  await git('init', '-q', '-b', 'main');
  await git('add', '-A');
  await git('commit', '-q', '-m', 'Change');
}

export function removeOutputs(root) {
  for (const entry of fs.readdirSync(root, { withFileTypes: true })) {
    const path = join(root, entry.name);
    if (['bin', 'obj', '.traverse'].includes(entry.name)) fs.rmSync(path, { recursive: true });
    else if (entry.isDirectory() && entry.name !== '.git') removeOutputs(path);
  }
}

let edits = 0;

/** Changes a method body to one that no cache has seen. */
export function editBody(root, library) {
  const file = join(root, library, 'Api.cs');
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/=> \d+/, `=> ${(edits += 1) + 1}`));
}

/** Starts a program that goes on running. `until` resolves when its output next matches. */
export function start(command, args, cwd, env) {
  const child = spawn(command, args, { cwd, env: { ...ENV, ...env }, stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => child.kill());
  let output = '';
  let check = () => undefined;
  child.stdout.on('data', (chunk) => {
    output += chunk;
    check();
  });
  const until = (pattern) =>
    new Promise((resolve) => {
      check = () => {
        const match = pattern.exec(output);
        if (!match) return;
        output = output.slice(match.index + match[0].length);
        check = () => undefined;
        resolve(match[0]);
      };
      check();
    });
  return { until, stop: () => child.kill() };
}

export const startTraverse = (args, cwd) => start(process.execPath, [CLI, ...args], cwd);
export const traverse = (args, cwd, options) => run(process.execPath, [CLI, ...args], cwd, options);
export const dotnet = (args, cwd, options) => run('dotnet', args, cwd, options);

/** Gives the time and, on Linux and if asked, the most memory that the process and its descendants held together. */
export function run(command, args, cwd, { env, memoryEveryMs } = {}) {
  const start = performance.now();
  const child = spawn(command, args, { cwd, env: { ...ENV, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let megabytes = 0;
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (output = (output + chunk).slice(-4000)));
  const sample = () => (megabytes = Math.max(megabytes, megabytesOf(child.pid)));
  const sampling = memoryEveryMs && process.platform === 'linux' ? setInterval(sample, memoryEveryMs) : undefined;
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('exit', (code) => {
      clearInterval(sampling);
      if (code === 0) resolve({ ms: performance.now() - start, megabytes });
      else reject(new Error(`${command} ${args.join(' ')} exited with ${code}:\n${output}`));
    });
  });
}

/** The compiler server is left out: it is shared, and outlives whoever started it. */
export function megabytesOf(pid) {
  try {
    if (fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('VBCSCompiler')) return 0;
    const own = Number(/VmRSS:\s+(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    const threads = fs.readdirSync(`/proc/${pid}/task`);
    const children = threads.flatMap(
      (id) => fs.readFileSync(`/proc/${pid}/task/${id}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + megabytesOf(child), own);
  } catch {
    return 0;
  }
}

/** The run of median time among `count`. */
export async function median(count, measure) {
  const runs = [];
  for (let i = 0; i < count; i++) runs.push(await measure());
  return runs.sort((a, b) => a.ms - b.ms)[(count - 1) >> 1];
}

export function row(name, ours, peer) {
  const cell = ({ ms, megabytes }) =>
    `${(ms / 1000).toFixed(ms < 1000 ? 3 : 2)} s${megabytes ? `, ${Math.round(megabytes)} MB` : ''}`;
  console.log(`| ${name} | ${cell(ours)} | ${cell(peer)} | ${(ours.ms / peer.ms).toPrecision(2)} |`);
}

export function heading(title, peer) {
  console.log(`\n| ${title} | traverse | ${peer} | Ratio |\n| --- | --- | --- | --- |`);
}
