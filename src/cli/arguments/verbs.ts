import type { FlagName } from './flags.js';

export interface VerbSyntax {
  /** Its heading in the overview. */
  readonly group: 'Do work' | 'Answer questions' | 'Housekeeping';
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
const SHARED = {
  Properties: ['property', 'configuration', 'framework', 'runtime', 'arch', 'os', 'artifactsPath', 'portable'],
  Selection: ['project', 'exclude', 'affected', 'base', 'shard'],
  Running: ['keepGoing', 'failFast', 'dryRun', 'force', 'warnAsError', 'warnNotAsError', 'noWarn', 'disableBuildServers', 'interactive'],
  Reports: ['json', 'report', 'junit', 'trace', 'binaryLog', 'terminalLogger'],
  Restore: [
    'source', 'packages', 'configFile', 'lockedMode', 'useLockFile', 'lockFilePath', 'forceEvaluate', 'noHttpCache', 'noNuGetCache',
    'ignoreFailedSources', 'disableParallel', 'restoreProperty',
  ],
  General: ['slots', 'verbosity', 'noDaemon', 'noAutoResponse', 'help', 'ignored', 'ignoredLogger'],
} as const satisfies VerbSyntax['flags'];

// prettier-ignore
const TESTS = [
  'filter', 'timeout', 'reusePassed', 'logger', 'resultsDirectory', 'collect', 'settings', 'testEnvironment', 'testAdapterPath',
  'blame', 'blameCrash', 'blameCrashDumpType', 'blameCrashAlways', 'blameHang', 'blameHangDumpType', 'blameHangTimeout',
] as const;
const COMPILE = ['output', 'noRestore', 'noDependencies', 'versionSuffix', 'useCurrentRuntime'] as const;
const DEPLOY = ['selfContained', 'noSelfContained'] as const;

function work(summary: string, own: readonly FlagName[], examples: string[], restores = true): VerbSyntax {
  const flags = { Options: own, ...SHARED, Restore: restores ? SHARED.Restore : [] };
  return { group: 'Do work', summary, entry: true, flags, examples };
}

function question(summary: string, own: readonly FlagName[], examples: string[], selects = true): VerbSyntax {
  const { Properties, Selection, General } = SHARED;
  const flags = { Options: own, Properties, Selection: selects ? Selection : [], General };
  return { group: 'Answer questions', summary, entry: true, flags, examples };
}

function chore(summary: string, own: readonly FlagName[], examples: string[]): VerbSyntax {
  return { group: 'Housekeeping', summary, entry: false, flags: { Options: [...own, 'verbosity', 'help'] }, examples };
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
    [...COMPILE, 'noBuild', 'packageVersion', 'includeSymbols', 'includeSource', 'serviceable', 'target'],
    ['-o packages', '--version-suffix beta.1'],
  ),
  publish: work(
    'Publish applications, by default in Release',
    [...COMPILE, ...DEPLOY, 'noBuild', 'manifest', 'target'],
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
  sln: {
    ...question(
      'Write a .slnx, .sln or .slnf for the selection and what it references',
      ['outputFile', 'solution', 'overwrite'],
      ['-o All.slnx', '--project App -o App.sln'],
    ),
    group: 'Housekeeping',
  },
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
