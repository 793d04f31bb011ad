import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';

export interface Result {
  /** Null where a signal ended the process. */
  code: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, in the order of arrival. */
  output: string;
}

export type Running = ReturnType<typeof start>;

/** Starts a program and collects what it prints. */
export function start(command: string, args: string[], options: { cwd: string; env: NodeJS.ProcessEnv }) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const seen = { stdout: '', stderr: '', output: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text: string) => {
      seen[name] += text;
      seen.output += text;
    });
  }
  const closed = new Promise((resolve) => child.on('close', resolve));
  // A compiler server may outlive the program and keep its pipes open.
  const result = once(child, 'exit').then(async ([code]): Promise<Result> => {
    await Promise.race([closed, delay(1000)]);
    return { code, ...seen };
  });

  let consumed = 0;
  /** Waits for output that matches, and gives all that was printed since the last call, up to the match's end. */
  async function until(pattern: RegExp): Promise<string> {
    let ended = false;
    void result.then(() => (ended = true));
    for (;;) {
      const fresh = seen.output.slice(consumed);
      const match = pattern.exec(fresh);
      if (match) {
        consumed += match.index + match[0].length;
        return fresh.slice(0, match.index + match[0].length);
      }
      if (ended) throw new Error(`${command} ended without printing ${pattern}:\n${seen.output}`);
      await delay(20);
    }
  }
  return { child, result, until };
}
