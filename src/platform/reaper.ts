// A program of its own: see watchdog.ts. Its argument is the time at which the process that it outlives started.
import { onLines } from './lines.js';
import { killTrees } from './process-tree.js';

let running: number[] = [];

onLines(process.stdin, (line) => {
  running = line.split(' ').filter(Boolean).map(Number);
});
process.stdin.on('close', () => {
  killTrees(running, Number(process.argv[2]));
});
