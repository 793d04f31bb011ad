import { spawn, type ChildProcess, type ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { messageOf } from '../diagnostics/diagnostic.js';
import { BoundedText } from './bounded-text.js';
import { elapsedMs } from './clock.js';
import type { Environment } from './environment.js';
import { bareEnvironment, HOST, neutralFolder } from './platform.js';
import { killTrees, liveTree, signalEach } from './process-tree.js';
import { startWatched, watch, watchedProcesses } from './watchdog.js';

export interface ProcessStart {
  /** With `shell`, a whole command line. */
  readonly command: string;
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: Environment;
  readonly shell?: boolean;
}

export interface ProcessRequest extends ProcessStart {
  readonly signal?: AbortSignal;
  readonly timeoutMs?: number;
}

export interface ProcessEnd {
  /** Null where a signal ended it; 127, as in a shell, where it could not start. */
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  /** Why it could not start. */
  readonly failure?: string;
}

export interface ProcessResult extends ProcessEnd {
  readonly timedOut: boolean;
  /** Standard output and error as they came, for people to read. The middle of a long one is left out. */
  readonly output: string;
  /** Standard output alone, as data. */
  readonly stdout: string;
}

/** How long a task has to clean up after SIGTERM. Windows has no such signal, so there Node ends a process at once. */
const GRACE_MS = 2000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs a program to its end, with nothing on its standard input. It never rejects. */
export async function runProcess(request: ProcessRequest): Promise<ProcessResult> {
  const { signal, timeoutMs } = request;
  if (signal?.aborted) return { code: null, signal: 'SIGTERM', timedOut: false, output: '', stdout: '' };
  let child: ChildProcessWithoutNullStreams;
  try {
    child = startProcess(request);
  } catch (thrown) {
    const failure = messageOf(thrown);
    return { code: 127, signal: null, failure, timedOut: false, output: failure, stdout: '' };
  }
  const { output, stdout } = capture(child);
  let timedOut = false;
  let stopping: Promise<void> | undefined;
  const stop = (): void => void (stopping ??= stopTree(child.pid));
  const expire = (): void => {
    timedOut = !stopping;
    stop();
  };
  const timer = timeoutMs ? setTimeout(expire, Math.min(timeoutMs, LONGEST_TIMER_MS)) : undefined;
  signal?.addEventListener('abort', stop);
  const end = await endOf(child, () => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  });
  await stopping;
  return { ...end, timedOut, output: end.failure ?? output.toString(), stdout: stdout.toString() };
}

function capture(child: ChildProcessWithoutNullStreams): { output: BoundedText; stdout: BoundedText } {
  const output = new BoundedText(1 << 20);
  const stdout = new BoundedText(1 << 27);
  child.stdin.end();
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    output.add(text);
    stdout.add(text);
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    output.add(text);
  });
  return { output, stdout };
}

/** Starts a child in a process group of its own, which Ctrl-C does not reach: traverse decides how it ends. */
export function startProcess({ command, args, cwd, env, shell }: ProcessStart): ChildProcessWithoutNullStreams {
  const child = startWatched(() =>
    spawn(command, args, { cwd, env, shell, detached: HOST !== 'win32', windowsHide: true }),
  );
  // Writing to a child that has died fails, and its exit says more.
  child.stdin.on('error', () => undefined);
  return child;
}

/** Resolves once a child has exited and what it wrote has been read. `onExit` is called at the exit itself. */
export async function endOf(child: ChildProcess, onExit: () => void): Promise<ProcessEnd> {
  const closed = new Promise((resolve) => child.once('close', resolve));
  const end = await new Promise<ProcessEnd>((resolve) => {
    child.on('error', (thrown) => {
      resolve({ code: 127, signal: null, failure: thrown.message });
    });
    child.once('exit', (code, signal) => {
      resolve({ code, signal });
    });
  });
  onExit();
  // Exit, not close: the compiler server outlives the build and keeps the pipes open.
  await Promise.race([closed, delay(20).then(() => nextTurn())]);
  for (const pipe of [child.stdout, child.stderr]) (pipe as Socket | null)?.removeAllListeners('data').resume().unref();
  return end;
}

/** Says how a process ended, as the rest of a sentence about it. */
export function describeEnd({ code, signal, failure }: ProcessEnd): string {
  if (failure) return `could not start (${failure})`;
  return signal ? `was ended by ${signal}` : `exited with code ${code}`;
}

async function stopTree(pid: number | undefined): Promise<void> {
  if (pid === undefined) return;
  // Its members are remembered, since one that has left the group cannot be found once its parent is gone.
  const members = [pid, ...liveTree([pid]).filter((each) => each !== pid)];
  const unwatch = watch(members);
  signalEach(members, 'SIGTERM');
  const deadline = elapsedMs() + GRACE_MS;
  do await delay(25);
  while (elapsedMs() < deadline && liveTree(members).length > 0);
  killTrees(members);
  unwatch();
}

/** Kills a child of `startProcess` and all that it started, but for the shared compiler server. */
export function endTree(pid: number): void {
  killTrees([pid]);
}

/** Kills every child with its tree, now: for a second Ctrl-C. */
export function endAllTrees(): void {
  killTrees(watchedProcesses());
}

/** Starts one of traverse's own programs so that it outlives this process, with none of its environment. */
export function startDetached(args: readonly string[]): ChildProcess {
  const options = { cwd: neutralFolder(), env: bareEnvironment(), detached: true, windowsHide: true };
  const child = spawn(process.execPath, args, { ...options, stdio: 'ignore' });
  child.on('error', () => undefined).unref();
  return child;
}
