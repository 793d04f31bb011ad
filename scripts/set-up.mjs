// Makes a fresh clone ready, so that `npm run example` and `npm test` need no command before them.
//
//   node scripts/set-up.mjs [--programs]     --programs: also what the end-to-end tests drive
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** For the tests of the graph page, the live view, completion, and the remote cache over HTTPS. */
const PROGRAMS = ['chromium', 'tmux', 'zsh', 'fish', 'openssl'];

const root = join(import.meta.dirname, '..');
const onPath = (name) => (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));

function run(command, env = {}) {
  return spawnSync(command, { cwd: root, shell: true, stdio: 'inherit', env: { ...process.env, ...env } }).status === 0;
}

function installPrograms() {
  const missing = PROGRAMS.filter((name) => !onPath(name));
  if (!missing.length) return;
  const apt = `${process.getuid?.() === 0 ? '' : 'sudo -n '}apt-get -qq`;
  const install = `${apt} update && ${apt} install -y --no-install-recommends ${missing.join(' ')} > /dev/null`;
  if (onPath('apt-get') && run(install, { DEBIAN_FRONTEND: 'noninteractive' })) return;
  console.warn(`Not installed: ${missing.join(', ')}. The tests that drive them are reported as skipped.`);
}

// Installing builds the bundle too.
const ready = existsSync(join(root, 'node_modules', 'esbuild'))
  ? existsSync(join(root, 'dist', 'cli.cjs')) || run('npm run build')
  : run('npm ci');
if (!ready) process.exit(1);
if (process.argv.includes('--programs')) installPrograms();
