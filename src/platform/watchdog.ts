import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { bundlePath } from './package.js';
import { bareEnvironment, HOST, neutralFolder, type Platform } from './platform.js';

/**
 * A process that is killed cannot end its children. So a watchdog is told, a line each time, which are running. When
 * its input closes it gives the last line to the reaper. On Unix a shell does the waiting, for a fraction of Node's cost.
 */
const WAIT_THEN_REAP = `
while read -r line; do pids=$line; done
[ -z "$pids" ] || echo "$pids" | "$@" || for pid in $pids; do kill -9 "-$pid"; done`;

export function watchdogCommand(
  reaper: readonly [string, ...string[]],
  platform: Platform,
): readonly [string, ...string[]] {
  return platform === 'win32' ? reaper : ['/bin/sh', '-c', WAIT_THEN_REAP, 'traverse-watchdog', ...reaper];
}

const watched = new Set<readonly number[]>();
let watchdog: Socket | undefined;

export function watchedProcesses(): number[] {
  return [...watched].flat();
}

/** Until the result is called, these trees end when this process does, however that comes about. */
export function watch(pids: readonly number[]): () => void {
  const tell = (): void => void watchdog?.write(`${watchedProcesses().join(' ')}\n`);
  watched.add(pids);
  tell();
  return () => {
    watched.delete(pids);
    tell();
  };
}

/** The watchdog is started first, so that the child is not alone for as long as that takes. */
export function startWatched<Child extends ChildProcess>(start: () => Child): Child {
  watchdog ??= startWatchdog();
  const child = start();
  if (child.pid !== undefined) child.once('exit', watch([child.pid]));
  return child;
}

function startWatchdog(): Socket {
  const since = String(Math.floor(performance.timeOrigin));
  const [command, ...args] = watchdogCommand([process.execPath, bundlePath('reaper'), since], HOST);
  const child = spawn(command, args, {
    cwd: neutralFolder(),
    env: bareEnvironment(),
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const forget = (): void => (watchdog = undefined);
  child.on('error', forget).on('exit', forget).unref();
  return (child.stdin as Socket).on('error', () => undefined).unref();
}
