import { statSync } from 'node:fs';
import { MACHINE } from '../diagnostics/codes/machine.js';
import { type Diagnostic, error, remark } from '../diagnostics/diagnostic.js';
import type { CommandNode, TraversalTarget } from '../graph/model.js';
import type { Environment } from '../platform/environment.js';
import { describeEnd, runProcess } from '../platform/process.js';
import type { Outcome } from '../schedule/events.js';
import { blockedBy, failed, skipped } from '../schedule/outcomes.js';

/** Runs what a `TraverseCommand` item has for one target, through the shell, in the item's folder. */
export async function runCommand(
  node: CommandNode,
  target: TraversalTarget,
  env: Environment,
  signal: AbortSignal,
): Promise<Outcome> {
  const command = node.commands[target];
  if (!command) return skipped(`it has no ${target} command`);
  // The command line is not repeated: properties in it may have brought in a token.
  const failure = (problem: string, remedy: string, output: readonly Diagnostic[]): Outcome =>
    failed(`its command ${problem}`, [
      ...output,
      error(MACHINE.commandFailed, `The ${target} command ${problem}. ${remedy}`, node.position),
    ]);
  if (!statSync(node.path, { throwIfNoEntry: false })?.isDirectory()) {
    return failure('has no folder to run in', `Create ${node.path}, or correct the Include.`, []);
  }
  const result = await runProcess({ command, args: [], cwd: node.path, env, shell: true, signal });
  const text = result.output.trimEnd();
  const output = text ? text.split(/\r?\n/).map(remark) : [];
  // A command that catches SIGTERM may exit with 0 and its work half done.
  if (signal.aborted) return blockedBy('cancelled', output);
  if (result.code === 0) return { status: 'ran', reason: 'its command ran', diagnostics: output };
  return failure(describeEnd(result), `Run it in ${node.path} to look into it.`, output);
}
