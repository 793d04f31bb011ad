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

const watched = new Set<number>();
let watchdog: Socket | undefined;

/** The children that are running now. */
export function watchedProcesses(): number[] {
  return [...watched];
}

/** Starts a child whose tree ends when this process does, however that comes about. */
export function startWatched<Child extends ChildProcess>(start: () => Child): Child {
  watchdog ??= startWatchdog();
  const child = start();
  const { pid } = child;
  if (pid === undefined) return child;
  const tell = (): void => void watchdog?.write(`${watchedProcesses().join(' ')}\n`);
  watched.add(pid);
  tell();
  child.once('exit', () => {
    watched.delete(pid);
    tell();
  });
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
