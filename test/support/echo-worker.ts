import { expect } from 'vitest';
import type { ChannelSource, Launch } from '../../src/runners/worker/channel.js';
import { eventually } from './liveness.js';

const SCRIPT = `
const { spawn } = require('node:child_process');
const sleeper = (...args) => spawn(process.execPath, ['-e', 'setTimeout(() => {}, 1e5)', ...args], { stdio: 'ignore' }).pid;
const orders = {
  pid: () => process.pid,
  parent: () => process.ppid,
  cwd: () => process.cwd(),
  umask: () => process.umask(),
  env: () => JSON.stringify(process.env),
  task: () => sleeper(),
  server: () => sleeper('VBCSCompiler.dll', '-pipename:test'),
  crash: () => { console.error('out of luck'); process.exit(7); },
};
require('node:readline').createInterface(process.stdin)
  .on('line', (line) => console.log(String(Object.hasOwn(orders, line) ? orders[line]() : line)))
  .on('close', () => process.exit());
`;

/** A stand-in for the MSBuild worker: it obeys the few orders above, and repeats any other line. */
export function echoLaunch(env: Launch['env'] = {}): Launch {
  return { command: process.execPath, args: ['-e', SCRIPT], env };
}

export async function openEcho(source: ChannelSource, launch = echoLaunch()) {
  const lines: string[] = [];
  const exits: string[] = [];
  const channel = await source.open(launch, { line: (text) => lines.push(text), exit: (detail) => exits.push(detail) });
  async function ask(line: string) {
    channel.send(line);
    await eventually(() => lines.length + exits.length).toBeGreaterThan(0);
    expect(exits).toEqual([]);
    return lines.shift()!;
  }
  return { channel, exits, ask, number: async (line: string) => Number(await ask(line)) };
}
