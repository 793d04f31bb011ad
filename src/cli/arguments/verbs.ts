import type { FlagName } from './flags.js';

export interface VerbSyntax {
  readonly summary: string;
  /** The word that comes before ENTRY. */
  readonly operand?: { readonly name: string; readonly required: boolean; readonly choices?: readonly string[] };
  /** Whether it takes an ENTRY, and so reads Directory.Build.rsp. */
  readonly entry: boolean;
  /** By the heading that help gives them. Where two flags share a spelling, the first has it. */
  readonly flags: Readonly<Record<string, readonly FlagName[]>>;
  readonly examples: readonly string[];
}

// prettier-ignore
const [PROPERTIES, SELECTION, RUNNING, REPORTS, RESTORE, TESTS, GENERAL] = [
  ['property', 'configuration', 'framework', 'runtime', 'arch', 'os', 'artifactsPath', 'portable'],
  ['project', 'exclude', 'affected', 'base', 'shard'],
  ['keepGoing', 'failFast', 'dryRun', 'force', 'warnAsError', 'warnNotAsError', 'noWarn', 'disableBuildServers'],
  ['json', 'report', 'junit', 'trace', 'binaryLog', 'terminalLogger'],
  ['source', 'packages', 'configFile', 'lockedMode', 'useLockFile', 'lockFilePath', 'forceEvaluate', 'noHttpCache', 'noNuGetCache', 'ignoreFailedSources', 'disableParallel', 'interactive', 'restoreProperty'],
  ['filter', 'timeout', 'reusePassed', 'logger', 'resultsDirectory', 'collect', 'settings', 'testEnvironment', 'testAdapterPath', 'blame', 'blameCrash', 'blameHangTimeout'],
  ['slots', 'verbosity', 'noDaemon', 'noAutoResponse', 'help', 'ignored'],
] as const satisfies FlagName[][];

const COMPILE = ['output', 'noRestore', 'noDependencies', 'versionSuffix', 'useCurrentRuntime'] as const;
const DEPLOY = ['selfContained', 'noSelfContained'] as const;

function work(summary: string, own: readonly FlagName[], examples: string[], restores = true): VerbSyntax {
  const flags = {
    Options: own,
    Properties: PROPERTIES,
    Selection: SELECTION,
    Running: RUNNING,
    Reports: REPORTS,
    Restore: restores ? RESTORE : [],
    General: GENERAL,
  };
  return { summary, entry: true, flags, examples };
}

function question(summary: string, own: readonly FlagName[], examples: string[], selects = true): VerbSyntax {
  const flags = { Options: own, Properties: PROPERTIES, Selection: selects ? SELECTION : [], General: GENERAL };
  return { summary, entry: true, flags, examples };
}

function chore(summary: string, own: readonly FlagName[], examples: string[]): VerbSyntax {
  return { summary, entry: false, flags: { Options: [...own, 'verbosity', 'help'] }, examples };
}

const TABLE = {
  build: work(
    'Restore, then build the projects in dependency order',
    [...COMPILE, ...DEPLOY, 'noIncremental', 'target', 'watch'],
    ['', 'src -c Release', '--affected --base main', '--watch'],
  ),
  test: work(
    'Build, then run the tests; what follows -- goes to the test runner',
    [...TESTS, ...COMPILE, 'noBuild', 'watch'],
    ['', '--filter "FullyQualifiedName~Cart"', '--shard 1/4 --junit results.xml'],
  ),
  pack: work(
    'Make NuGet packages, by default in Release',
    [...COMPILE, 'noBuild', 'packageVersion', 'includeSymbols', 'includeSource', 'serviceable'],
    ['-o packages', '--version-suffix beta.1'],
  ),
  publish: work(
    'Publish applications, by default in Release',
    [...COMPILE, ...DEPLOY, 'noBuild', 'manifest'],
    ['', 'src/App -r linux-x64 -o site'],
  ),
  clean: work('Delete what a build wrote', ['output'], ['', '-c Release'], false),
  rebuild: work('Clean everything, then build it', [...COMPILE, ...DEPLOY], ['', '--project "*.Tests"']),
  restore: work('Restore packages', ['noDependencies', 'useCurrentRuntime'], ['', '--locked-mode']),
  run: {
    ...work(
      'Run MSBuild targets of the entry; separate several with ;',
      [...COMPILE, ...DEPLOY],
      ['Lint', 'Ship site.proj'],
    ),
    operand: { name: 'TARGET', required: true },
  },
  list: question('Print the projects that build would build, dependencies first', ['json'], ['', '--affected --json']),
  graph: question('Draw the project graph', ['format', 'outputFile', 'json'], ['', '--format html -o graph.html']),
  eval: question(
    'Print properties and items of a project, as dotnet msbuild does',
    ['getProperty', 'getItem', 'json'],
    ['src/App -getProperty:TargetFramework', 'dirs.proj -getItem:ProjectReference'],
    false,
  ),
  why: {
    ...question('Say why a project is in the graph, was skipped, or runs', ['json'], ['', 'App', 'App --affected']),
    operand: { name: 'PROJECT', required: false },
  },
  check: question(
    'Find faults in the project graph, with no restore',
    ['json', 'noWarn', 'warnAsError'],
    ['', '--json', '-noWarn:TRV3005'],
    false,
  ),
  init: {
    ...chore(
      'Write a dirs.proj for the projects of a folder or a solution',
      ['from', 'perFolder', 'dryRun'],
      ['', '--from All.sln', 'src --per-folder'],
    ),
    operand: { name: 'FOLDER', required: false },
  },
  sln: question(
    'Write a .slnx, .sln or .slnf for the selection and what it references',
    ['outputFile', 'solution', 'overwrite'],
    ['-o All.slnx', '--project App -o App.sln'],
  ),
  cache: {
    ...chore('Show the local cache, or clear it', ['json'], ['', 'clear']),
    operand: { name: 'ACTION', required: false, choices: ['show', 'clear'] },
  },
  stop: chore('End the background process', [], ['']),
  completion: {
    ...chore('Print a completion script for a shell', [], ['bash >> ~/.bashrc', 'powershell >> $PROFILE']),
    operand: { name: 'SHELL', required: true, choices: ['bash', 'zsh', 'fish', 'powershell'] },
  },
} satisfies Record<string, VerbSyntax>;

export type Verb = keyof typeof TABLE;

export const VERBS: Readonly<Record<Verb, VerbSyntax>> = TABLE;

export const VERB_NAMES = Object.keys(VERBS) as Verb[];

export function flagsOf(verb: Verb): FlagName[] {
  return Object.values(VERBS[verb].flags).flat();
}
