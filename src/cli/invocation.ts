import { dirname, resolve } from 'node:path';
import { USAGE } from '../diagnostics/codes/usage.js';
import { type Diagnostic, InputError } from '../diagnostics/diagnostic.js';
import type { Verbosity } from '../diagnostics/verbosity.js';
import type { SelectionOptions } from '../graph/model.js';
import { markedEnvironment } from '../platform/enclosing-runs.js';
import type { Environment } from '../platform/environment.js';
import { inertJson, inertText } from '../report/ci/service.js';
import type { WorkspaceOptions } from '../workspace/model.js';
import { UNLIKE_DOTNET } from './arguments/dotnet-only.js';
import { type FlagName, FLAGS } from './arguments/flags.js';
import { globalsOf } from './arguments/globals.js';
import { selectionOf, slotsOf, usesDaemon, verbosityOf } from './arguments/options.js';
import { choose, type Dialect, parse, type Parsed } from './arguments/parse.js';
import { automaticResponseFiles, expand, type Surroundings } from './arguments/response-files.js';
import { Settings } from './arguments/settings.js';
import { flagsOf, type Verb, VERBS } from './arguments/verbs.js';
import { findEntry, kindOf } from './entry.js';
import { report } from './faults.js';

const FORMS = { text: inertText, json: inertJson, verbatim: (text: string): string => text };

/** What a command was asked to do, and where it answers. */
export interface Invocation {
  readonly verb: Verb;
  /** The word before ENTRY: the target of `run`, the project of `why`. */
  readonly operand?: string;
  readonly flags: Settings;
  /** Those of the command line alone. dotnet decides by these, before MSBuild reads Directory.Build.rsp. */
  readonly typedFlags: Settings;
  /** What followed `--`. */
  readonly rest: readonly string[];
  readonly cwd: string;
  readonly env: Environment;
  readonly verbosity: Verbosity;
  readonly selection: SelectionOptions;
  /** Finds the entry file, or throws an `InputError`. */
  workspaceOptions(): WorkspaceOptions;
  /** Writes a result and a line break to standard output. Unless `verbatim`, no CI service takes it for a command. */
  print(text: string, form?: keyof typeof FORMS): void;
  /** Writes a diagnostic to standard error. */
  report(diagnostic: Diagnostic): void;
}

/** Resolves to the exit code. An `InputError` that it throws is printed, and the exit code is 2. */
export type Command = (invocation: Invocation) => Promise<number>;

const MSBUILD: Dialect = {
  flags: (Object.keys(FLAGS) as FlagName[]).filter((name) => FLAGS[name].msbuild),
  owner: 'MSBuild',
  remedy: 'Remove it, or pass -noAutoResponse.',
};

/** Reads the words after the verb; gives nothing where they ask for help. */
export function readInvocation(verb: Verb, args: readonly string[], around: Surroundings): Invocation | undefined {
  const { cwd, env } = around;
  const words = args.map((text) => ({ text }));
  const remedy = `See 'traverse ${verb} --help'.`;
  const typed = parse(expand(words, around), { flags: flagsOf(verb), owner: `'traverse ${verb}'`, remedy });
  if (typed.settings.some(({ name }) => name === 'help')) return undefined;

  const { operand, entry } = operandsOf(verb, typed);
  const automatic = automaticArguments(verb, typed, resolve(cwd, entry ?? ''), around);
  const flags = new Settings([...automatic.settings, ...typed.settings], cwd);
  const verbosity = verbosityOf(flags);
  return {
    verb,
    operand,
    flags,
    typedFlags: new Settings(typed.settings, cwd),
    rest: typed.rest,
    cwd,
    env,
    verbosity,
    selection: selectionOf(flags),
    workspaceOptions: () => ({
      globals: globalsOf(verb, flags),
      slots: slotsOf(flags),
      entry: findEntry(resolve(cwd, entry ?? automatic.operands[0] ?? ''), cwd),
      cwd,
      env: markedEnvironment(env),
      framework: flags.value('framework'),
      daemon: usesDaemon(flags, env),
      portable: flags.has('portable'),
      verbosity,
    }),
    print: (text, form = 'text') => void process.stdout.write(`${FORMS[form](text, env)}\n`),
    report,
  };
}

function operandsOf(verb: Verb, { operands, rest }: Parsed): { operand?: string; entry?: string } {
  const syntax = VERBS[verb];
  const refuse = (text: string): InputError =>
    new InputError(USAGE.badOperands, `'traverse ${verb}' ${text} See 'traverse ${verb} --help'.`);
  const left = [...operands];
  const operand = syntax.operand && left.shift();
  const entry = syntax.entry ? left.shift() : undefined;
  const unlike = verb in UNLIKE_DOTNET ? ` ${UNLIKE_DOTNET[verb]}` : '';
  if (syntax.operand?.required && !operand) throw refuse(`needs a ${syntax.operand.name}.${unlike}`);
  if (left.length) {
    throw refuse(
      `does not expect '${left[0]}'.${entry === undefined ? '' : ` It takes one entry, here '${entry}'.`}${unlike}`,
    );
  }
  if (rest.length && verb !== 'test') throw refuse(`runs no tests, so it takes nothing after --.${unlike}`);
  const choices = syntax.operand?.choices;
  return {
    operand: operand !== undefined && choices ? choose(operand, choices, `'traverse ${verb}'`) : operand,
    // dotnet takes either slash on every system.
    entry: entry?.replaceAll('\\', '/'),
  };
}

/** Directory.Build.rsp serves every verb, so its switches that this one lacks are dropped. */
function automaticArguments(verb: Verb, typed: Parsed, entry: string, around: Surroundings): Parsed {
  const wanted = VERBS[verb].entry && !typed.settings.some(({ name }) => name === 'noAutoResponse');
  const files = wanted ? automaticResponseFiles(kindOf(entry) === 'folder' ? entry : dirname(entry)) : [];
  const words = files.map((file) => ({ text: `@${file}` }));
  const parsed = parse(expand(words, around), MSBUILD);
  return { ...parsed, settings: parsed.settings.filter(({ name }) => flagsOf(verb).includes(name)) };
}
