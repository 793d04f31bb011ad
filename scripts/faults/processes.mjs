import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';

const HANG_MS = 180_000;
const LINGER_MS = 5000;

/** Read with `ps`, not with traverse's own code, which is what is being judged. */
function table() {
  const text = execFileSync('ps', ['-axww', '-o', 'pid=,ppid=,state=,args='], { encoding: 'utf8', maxBuffer: 1 << 26 });
  const rows = Array.from(text.matchAll(/^ *(\d+) +(\d+) +[^Z ]\S* +(.*)$/gm));
  // The compiler server is shared with every other build of this user, and is meant to stay.
  return rows
    .map(([, pid, parent, args]) => ({ pid: Number(pid), parent: Number(parent), args }))
    .filter(({ args }) => !args.includes('VBCSCompiler'));
}

function withDescendants(roots, rows) {
  const found = new Set(roots);
  for (const { pid } of found) for (const row of rows) if (row.parent === pid) found.add(row);
  return [...found];
}

/** Starts commands, and knows which processes came of them. It signals no others. */
export class Processes {
  #seen = new Map();
  #hangs = [];

  constructor(cwd, env, daemonFolder) {
    this.options = { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] };
    this.isDaemon = ({ args }) => args.includes(`daemon.cjs ${daemonFolder} `);
  }

  start(command, args, variables = {}) {
    const child = spawn(command, args, { ...this.options, env: { ...this.options.env, ...variables } });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text)).unref();
    const timer = setTimeout(() => {
      this.#hangs.push(`${args.join(' ')} hung`);
      child.kill('SIGKILL');
    }, HANG_MS);
    const ended = once(child, 'exit').then(([code]) => {
      clearTimeout(timer);
      return { code, output };
    });
    return { pid: child.pid, ended };
  }

  /** A command, the background process of this run, and all that they started. */
  members(command, withDaemon = true) {
    const rows = table();
    const members = withDescendants(
      rows.filter((row) => row.pid === command || (withDaemon && this.isDaemon(row))),
      rows,
    );
    for (const { pid, args } of members) this.#seen.set(pid, args);
    const roleOf = (row) => {
      if (row.pid === command) return 'the command';
      if (this.isDaemon(row)) return 'the background process';
      return row.args.includes('traverse-watchdog') ? 'a watchdog' : 'a worker';
    };
    return members.map((row) => ({ pid: row.pid, role: roleOf(row) }));
  }

  signal(pid, signal) {
    try {
      return this.#seen.has(pid) && process.kill(pid, signal);
    } catch {
      return false;
    }
  }

  /** Hangs, and processes that linger. Until it is stopped, the background process may stay, with its workers. */
  async problems({ stopped = false } = {}) {
    for (const deadline = performance.now() + LINGER_MS; ; await delay(100)) {
      const allowed = new Set(this.members().map(({ pid }) => !stopped && pid));
      const left = table().filter(({ pid, args }) => this.#seen.get(pid) === args && !allowed.has(pid));
      if (left.length > 0 && performance.now() < deadline) continue;
      return [...this.#hangs.splice(0), ...left.map(({ pid, args }) => `process ${pid} is left: ${args}`)];
    }
  }
}
