// What to tell someone who has put `traverse` in place of `dotnet`, and meets a word that only dotnet has.

const KEEP_DOTNET = 'Keep using dotnet for this.';

// prettier-ignore
const VERBS = [
  'add', 'dev-certs', 'ef', 'exec', 'format', 'fsi', 'new', 'nuget', 'package', 'reference', 'remove', 'sdk', 'solution',
  'store', 'tool', 'user-secrets', 'vstest', 'workload', '--info', '--list-runtimes', '--list-sdks',
];

const VERB_ADVICE = new Map([
  ['msbuild', "Use 'traverse run TARGET', 'traverse build' or 'traverse eval'."],
  ['watch', "Use 'traverse build --watch' or 'traverse test --watch'."],
  [
    'build-server',
    "'traverse stop' ends traverse's own background process. For the compiler server, keep using dotnet.",
  ],
  ...VERBS.map((verb) => [verb, KEEP_DOTNET] as const),
]);

/** The verbs that mean something else in dotnet. */
export const UNLIKE_DOTNET: Readonly<Record<string, string>> = {
  run: "It runs MSBuild targets; 'dotnet run' starts an application.",
  sln: "It writes a whole solution; 'dotnet sln' edits one.",
  list: "It lists projects; 'dotnet list' lists packages and references.",
};

// prettier-ignore
const FLAGS = [
  'preprocess', 'pp', 'targets', 'ts', 'toolsVersion', 'tv', 'profileEvaluation', 'inputResultsCaches', 'irc',
  'outputResultsCache', 'orc', 'getTargetResult', 'getResultOutputFile', 'featureAvailability', 'fa', 'list-tests',
  'test-modules', 'root-directory',
];

const FLAG_ADVICE = new Map([
  ['question', 'Use --dry-run.'],
  ['solution', 'Name the solution as the entry, with no flag.'],
  ['diag', 'Use -p:VSTestDiag=FILE.'],
  ['max-parallel-test-modules', 'Use -m:N.'],
  ...FLAGS.map((flag) => [flag.toLowerCase(), KEEP_DOTNET] as const),
]);

export function adviceForVerb(word: string): string | undefined {
  return VERB_ADVICE.get(word.toLowerCase());
}

/** `name` has no leading dash or slash. */
export function adviceForFlag(name: string): string | undefined {
  return FLAG_ADVICE.get(name.toLowerCase());
}
