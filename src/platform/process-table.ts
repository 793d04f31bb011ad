import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { win32 } from 'node:path';
import { HOST, variable, type Platform } from './platform.js';

/** A running process. */
export interface ProcessRow {
  readonly pid: number;
  readonly parent: number;
  /** On Unix: its process group, which it keeps when its parent dies. */
  readonly group?: number;
  /** On Windows: when it started, in milliseconds since 1970. */
  readonly started?: number;
  readonly residentBytes: number;
  commandLine(): string;
}

const WINDOWS_QUERY =
  "Get-CimInstance Win32_Process | Where-Object CreationDate | ForEach-Object { '{0} {1} {2} {3} {4}' -f $_.ProcessId, " +
  '$_.ParentProcessId, ([DateTimeOffset]$_.CreationDate).ToUnixTimeMilliseconds(), $_.WorkingSetSize, $_.CommandLine }';

/** Every live process. Empty where the system will not tell. */
export function processTable(platform: Platform = HOST): ProcessRow[] {
  try {
    if (platform === 'linux') return readdirSync('/proc').flatMap(readProc);
    if (platform === 'darwin') return parsePs(ask('/bin/ps', ['-axww', '-o', 'pid=,ppid=,pgid=,rss=,state=,args=']));
    const powershell = systemProgram('WindowsPowerShell\\v1.0\\powershell.exe');
    return parseWindowsQuery(ask(powershell, ['-NoProfile', '-NonInteractive', '-Command', WINDOWS_QUERY]));
  } catch {
    return [];
  }
}

/** By full path, since Windows would look in the current folder first. */
export function systemProgram(name: string): string {
  return win32.join(variable(process.env, 'SystemRoot') ?? 'C:\\Windows', 'System32', name);
}

function ask(command: string, args: readonly string[]): string {
  return execFileSync(command, args, { encoding: 'utf8', windowsHide: true, timeout: 10_000, maxBuffer: 1 << 26 });
}

function readProc(name: string): ProcessRow[] {
  if (!/^\d+$/.test(name)) return [];
  const read = (file: string): string => {
    try {
      return readFileSync(`/proc/${name}/${file}`, 'utf8');
    } catch {
      return '';
    }
  };
  // The program's name comes before these, in brackets, and may itself hold brackets and spaces.
  const stat = read('stat');
  const [state, parent, group] = stat.slice(stat.lastIndexOf(')') + 2).split(' ', 3);
  if (!group || state === 'Z' || state === 'X') return [];
  const row: ProcessRow = {
    pid: Number(name),
    parent: Number(parent),
    group: Number(group),
    get residentBytes() {
      return Number(/^VmRSS:\s*(\d+)/m.exec(read('status'))?.[1] ?? 0) * 1024;
    },
    commandLine: () => read('cmdline').replaceAll('\0', ' '),
  };
  return [row];
}

export function parsePs(text: string): ProcessRow[] {
  return Array.from(text.matchAll(/^ *(\d+) +(\d+) +(\d+) +(\d+) +[^Z ]\S* +(.*)$/gm), (match) => ({
    pid: Number(match[1]),
    parent: Number(match[2]),
    group: Number(match[3]),
    residentBytes: Number(match[4]) * 1024,
    commandLine: () => match[5] ?? '',
  }));
}

export function parseWindowsQuery(text: string): ProcessRow[] {
  return Array.from(text.matchAll(/^(\d+) (\d+) (\d+) (\d+) (.*)$/gm), (match) => ({
    pid: Number(match[1]),
    parent: Number(match[2]),
    started: Number(match[3]),
    residentBytes: Number(match[4]),
    commandLine: () => match[5] ?? '',
  }));
}
