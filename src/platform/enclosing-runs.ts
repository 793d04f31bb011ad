import type { Environment } from './environment.js';
import { variable } from './platform.js';

/** The ids of the traverse processes that a program works for. Ancestry would not tell: the daemon starts the workers. */
const ENCLOSING = 'TRAVERSE_ENCLOSING_RUNS';

/** The environment for this process's tasks. A traverse that one of them starts then knows not to wait for the lock. */
export function markedEnvironment(env: Environment): Environment {
  return { ...env, [ENCLOSING]: `${variable(env, ENCLOSING) ?? ''} ${process.pid}`.trim() };
}

/** Without the mark, which differs in every run. */
export function unmarkedEnvironment(env: Environment): Environment {
  return { ...env, [ENCLOSING]: undefined };
}

/** Whether this process is a step of the traverse process with that id. */
export function runsUnder(pid: number): boolean {
  return variable(process.env, ENCLOSING)?.split(' ').includes(String(pid)) ?? false;
}
