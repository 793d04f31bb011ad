import { spawnSync } from 'node:child_process';
import { groupBy } from './collections.js';
import { HOST } from './platform.js';
import { processTable, systemProgram, type ProcessRow } from './process-table.js';

/** Whichever build needs it first starts the compiler server, and every other build of the user then shares it. */
const COMPILER_SERVER = /VBCSCompiler(\.dll|\.exe)?"? +"?-pipename:/;

/**
 * The processes that `roots` started, with the roots. Windows keeps the id of a dead parent and gives that id out
 * again, so there a child must be younger than its parent, and than `since`.
 */
export function treeOf(roots: readonly number[], table: readonly ProcessRow[], since: number): number[] {
  const children = groupBy(table, (row) => row.parent);
  const members = new Set<ProcessRow>();
  const add = (row: ProcessRow, earliest: number): void => {
    if ((row.started ?? earliest) >= earliest && !COMPILER_SERVER.test(row.commandLine())) members.add(row);
  };
  for (const row of table) {
    if (roots.includes(row.pid) || roots.includes(row.group ?? row.parent)) add(row, since);
  }
  for (const member of members) {
    for (const child of children.get(member.pid) ?? []) add(child, member.started ?? since);
  }
  return Array.from(members, (row) => row.pid);
}

/** The live members of trees that this process started, each in a group of its own. */
export function liveTree(roots: readonly number[]): number[] {
  return treeOf(roots, processTable(), performance.timeOrigin);
}

export function signalEach(pids: readonly number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It ended meanwhile.
    }
  }
}

/** Kills the trees, looking again for what they started while they were being killed. */
export function killTrees(roots: readonly number[], since: number = performance.timeOrigin): void {
  const killed = new Set<number>();
  for (let round = 0; round < 20 && roots.length > 0; round++) {
    const table = processTable();
    if (table.length === 0) {
      roots.forEach(killBlindly);
      return;
    }
    const fresh = treeOf([...roots, ...killed], table, since).filter((pid) => !killed.has(pid));
    if (fresh.length === 0) return;
    signalEach(fresh, 'SIGKILL');
    for (const pid of fresh) killed.add(pid);
  }
}

/** With no table of processes, the compiler server cannot be spared. It starts again when it is needed. */
function killBlindly(root: number): void {
  if (HOST === 'win32')
    spawnSync(systemProgram('taskkill.exe'), ['/T', '/F', '/PID', String(root)], { windowsHide: true });
  else signalEach([-root], 'SIGKILL');
}
