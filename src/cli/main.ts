import { USAGE } from '../diagnostics/codes/usage.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { nearest } from '../diagnostics/nearest.js';
import { packageVersion } from '../platform/package.js';
import { adviceForVerb } from './arguments/dotnet-only.js';
import { type Verb, VERB_NAMES } from './arguments/verbs.js';
import { COMMANDS } from './commands.js';
import { reportFault } from './faults.js';
import { helpFor, overview } from './help.js';
import { readInvocation } from './invocation.js';
import { listenForSignals } from './signals.js';

let showStacks = false;
let lostOutput: Error | undefined;

async function main([first, ...args]: readonly string[]): Promise<number> {
  if (first === undefined) return say(overview());
  if (/^(help|--?help|[-/][h?])$/i.test(first)) return say(args[0] ? helpFor(verbNamed(args[0])) : overview());
  if (/^(-{0,2}version|-V)$/.test(first)) return say(packageVersion());

  const verb = verbNamed(first);
  const invocation = readInvocation(verb, args, { cwd: process.cwd(), env: process.env });
  if (!invocation) return say(helpFor(verb));
  showStacks = invocation.verbosity === 'diagnostic';
  const command = await COMMANDS[verb]();
  return command(invocation);
}

function verbNamed(word: string): Verb {
  const verb = VERB_NAMES.find((name) => name === word.toLowerCase());
  if (verb) return verb;
  const meant = nearest(word, VERB_NAMES);
  const advice =
    adviceForVerb(word) ?? (meant ? `Did you mean '${meant}'?` : `Start with one of: ${VERB_NAMES.join(', ')}.`);
  throw new InputError(USAGE.unknownVerb, `'${word}' is not a verb. ${advice}`);
}

function say(text: string): 0 {
  process.stdout.write(`${text}\n`);
  return 0;
}

/** Leaves once all output has been taken, without waiting for timers or idle connections. */
function leave(code: number): void {
  // A failed write is told of a turn later.
  process.stdout.write('', () =>
    setImmediate(() => {
      const exitCode = lostOutput ? reportFault(lostOutput, showStacks) : code;
      process.stderr.write('', () => process.exit(exitCode));
    }),
  );
}

function fail(thrown: unknown): void {
  leave(reportFault(thrown, showStacks));
}

// A reader that has gone, as after `| head`, or a closed terminal, is no reason to abandon a build.
process.stdout.on('error', (thrown: NodeJS.ErrnoException) => {
  if (thrown.code === 'ENOSPC') lostOutput = thrown;
});
process.stderr.on('error', () => undefined);
process.on('uncaughtException', fail);
listenForSignals();
main(process.argv.slice(2)).then(leave, fail);
