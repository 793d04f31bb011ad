export interface Flag {
  /** As help shows them. Letter case and the number of leading dashes do not matter on the command line. */
  readonly names: readonly string[];
  readonly help: string;
  /** The name of its value; none for a plain switch. */
  readonly value?: string;
  /** The value may be left out. The next word is taken for it only if it matches. */
  readonly optional?: RegExp;
  readonly choices?: readonly string[];
  /** The value is a list in MSBuild's syntax, parted by `;` or `,` outside quotes. */
  readonly list?: true;
  /** The value is a path, relative to the current folder. */
  readonly path?: true;
  /** The global property that dotnet sets to its values, or to `true` for a plain switch. */
  readonly sets?: string;
  /** One of MSBuild's own switches: it may start with a slash, and stand in Directory.Build.rsp. */
  readonly msbuild?: true;
  /** Left out of help and completion. */
  readonly hidden?: true;
}

/** Matches no word, so a value can only be attached: `-bl:FILE`. */
const ATTACHED = /(?!)/;
const BOOLEAN = /^(true|false)$/i;

function ignored(...names: string[]): Flag {
  return { names, help: 'has no effect', value: 'VALUE', optional: ATTACHED, msbuild: true, hidden: true };
}

// prettier-ignore
const TABLE = {
  help: { names: ['-h', '--help', '-?'], help: 'show this help', msbuild: true },
  verbosity: { names: ['-v', '--verbosity'], value: 'LEVEL', help: 'q[uiet], m[inimal], n[ormal], d[etailed] or diag[nostic]', msbuild: true },
  json: { names: ['--json'], help: 'print the result as JSON' },

  property: { names: ['-p', '--property'], value: 'NAME=VALUE', list: true, help: 'set global properties; separate several with ;', msbuild: true },
  configuration: { names: ['-c', '--configuration'], value: 'NAME', sets: 'Configuration', help: 'the configuration, such as Release' },
  framework: { names: ['-f', '--framework'], value: 'NAME', help: 'only the projects with this target framework, and what they need' },
  runtime: { names: ['-r', '--runtime'], value: 'RID', help: 'the runtime identifier, such as linux-x64' },
  arch: { names: ['-a', '--arch'], value: 'ARCH', help: "the runtime's architecture, such as arm64" },
  os: { names: ['--os'], value: 'OS', help: "the runtime's operating system, such as win" },
  artifactsPath: { names: ['--artifacts-path'], value: 'FOLDER', path: true, sets: 'ArtifactsPath', help: 'put the bin and obj of every project under this folder' },
  slots: { names: ['-m', '-maxCpuCount'], value: 'N', optional: /^\d+$/, help: 'run at most N tasks at a time (default: one for each core)', msbuild: true },
  noAutoResponse: { names: ['-noAutoResponse', '-noAutoRsp'], help: 'do not read Directory.Build.rsp', msbuild: true },
  noDaemon: { names: ['--no-daemon'], help: 'do without the background process' },
  portable: { names: ['--portable'], help: "make outputs independent of the checkout's folder and commit" },

  project: { names: ['--project'], value: 'GLOB', help: 'only the projects that match, by name or path' },
  exclude: { names: ['--exclude'], value: 'GLOB', help: 'leave out the projects that match' },
  affected: { names: ['--affected'], help: 'only the projects that the changes since the base can reach' },
  base: { names: ['--base'], value: 'REF', help: "what --affected compares with (default: the pull request's target, or the default branch)" },
  shard: { names: ['--shard'], value: 'I/N', help: 'only the I-th of N balanced parts of the selection' },

  keepGoing: { names: ['--keep-going'], help: 'after a failure, run all that does not depend on it' },
  failFast: { names: ['--fail-fast'], help: 'cancel everything at the first failure' },
  dryRun: { names: ['--dry-run'], help: 'say what would run, and run nothing' },
  force: { names: ['--force'], help: 'run every task, whether current or cached' },
  watch: { names: ['--watch'], help: 'run again whenever an input changes' },
  noRestore: { names: ['--no-restore'], help: 'do not restore first' },
  noBuild: { names: ['--no-build'], help: 'do not restore or build first' },
  noIncremental: { names: ['--no-incremental'], help: 'clean first, as rebuild does' },
  noDependencies: { names: ['--no-dependencies'], help: 'leave project references alone' },
  target: { names: ['-t', '-target'], value: 'TARGETS', list: true, help: 'run these targets: for build instead of its own, otherwise after it', msbuild: true },
  warnAsError: { names: ['-warnAsError', '-err'], value: 'CODES', optional: ATTACHED, list: true, help: 'fail on these warnings, or on all', msbuild: true },
  warnNotAsError: { names: ['-warnNotAsError', '-notErr'], value: 'CODES', list: true, help: 'exempt these warnings from -warnAsError', msbuild: true },
  noWarn: { names: ['-noWarn', '-warnAsMessage'], value: 'CODES', list: true, help: 'silence these warnings', msbuild: true },

  report: { names: ['--report'], value: 'FILE', path: true, help: 'write what each project did, as JSON' },
  junit: { names: ['--junit'], value: 'FILE', path: true, help: 'write the test results as JUnit XML' },
  trace: { names: ['--trace'], value: 'FILE', path: true, help: 'write a timeline that Perfetto opens' },
  binaryLog: { names: ['-bl', '-binaryLogger'], value: 'FILE', optional: ATTACHED, help: 'write an MSBuild binary log (default: msbuild.binlog)', msbuild: true },
  terminalLogger: { names: ['--tl', '-terminalLogger'], value: 'on|off|auto', optional: /^(on|off|auto|true|false)$/i, help: 'off prints plain lines in place of the live view', msbuild: true },

  output: { names: ['-o', '--output'], value: 'FOLDER', path: true, help: 'the folder for the outputs' },
  selfContained: { names: ['--self-contained', '--sc'], value: 'true|false', optional: BOOLEAN, help: 'include the .NET runtime' },
  noSelfContained: { names: ['--no-self-contained'], help: 'leave the .NET runtime out' },
  useCurrentRuntime: { names: ['--use-current-runtime', '--ucr'], sets: 'UseCurrentRuntimeIdentifier', help: "target this machine's runtime" },
  versionSuffix: { names: ['--version-suffix'], value: 'TEXT', sets: 'VersionSuffix', help: 'set $(VersionSuffix)' },
  packageVersion: { names: ['--version'], value: 'VERSION', sets: 'PackageVersion', help: 'the version of the packages' },
  includeSymbols: { names: ['--include-symbols'], sets: 'IncludeSymbols', help: 'also make symbol packages' },
  includeSource: { names: ['--include-source'], sets: 'IncludeSource', help: 'also make symbol packages, with sources' },
  serviceable: { names: ['-s', '--serviceable'], sets: 'Serviceable', help: 'mark the packages as serviceable' },
  manifest: { names: ['--manifest'], value: 'FILE', path: true, sets: 'TargetManifestFiles', help: 'leave out the packages of this target manifest' },
  disableBuildServers: { names: ['--disable-build-servers'], help: 'do without the compiler server and the background process' },

  source: { names: ['--source', '-s'], value: 'SOURCE', sets: 'RestoreSources', help: 'restore from this package source only' },
  packages: { names: ['--packages'], value: 'FOLDER', path: true, sets: 'RestorePackagesPath', help: 'restore packages into this folder' },
  configFile: { names: ['--configfile'], value: 'FILE', path: true, sets: 'RestoreConfigFile', help: 'use this NuGet configuration' },
  lockedMode: { names: ['--locked-mode'], sets: 'RestoreLockedMode', help: 'fail rather than change a lock file' },
  useLockFile: { names: ['--use-lock-file'], sets: 'RestorePackagesWithLockFile', help: 'write and use lock files' },
  lockFilePath: { names: ['--lock-file-path'], value: 'FILE', sets: 'NuGetLockFilePath', help: 'the lock file, relative to each project' },
  forceEvaluate: { names: ['--force-evaluate'], sets: 'RestoreForceEvaluate', help: 'resolve packages again despite a lock file' },
  noHttpCache: { names: ['--no-http-cache'], sets: 'RestoreNoHttpCache', help: "bypass NuGet's HTTP cache" },
  noNuGetCache: { names: ['--no-cache'], sets: 'RestoreNoCache', help: 'the older name of --no-http-cache', hidden: true },
  ignoreFailedSources: { names: ['--ignore-failed-sources'], sets: 'RestoreIgnoreFailedSources', help: 'only warn of package sources that fail' },
  disableParallel: { names: ['--disable-parallel'], sets: 'RestoreDisableParallel', help: 'restore one project at a time' },
  interactive: { names: ['--interactive'], value: 'true|false', optional: BOOLEAN, sets: 'NuGetInteractive', help: 'let credential providers ask', msbuild: true, hidden: true },
  restoreProperty: { names: ['-rp', '-restoreProperty'], value: 'NAME=VALUE', list: true, help: 'set global properties for the restore alone', msbuild: true },

  filter: { names: ['--filter'], value: 'EXPRESSION', help: 'run only the tests that match' },
  timeout: { names: ['--timeout'], value: 'TIME', help: 'fail a test project that runs longer, such as 90s or 10m' },
  reusePassed: { names: ['--reuse-passed'], help: 'do not run tests again that passed with the same build' },
  logger: { names: ['-l', '--logger'], value: 'LOGGER', help: 'add a VSTest logger, such as trx' },
  resultsDirectory: { names: ['--results-directory'], value: 'FOLDER', path: true, help: 'where the results files go' },
  collect: { names: ['--collect'], value: 'NAME', help: 'turn on a VSTest data collector' },
  settings: { names: ['-s', '--settings'], value: 'FILE', path: true, help: 'use this .runsettings file' },
  testEnvironment: { names: ['-e', '--environment'], value: 'NAME=VALUE', help: 'set an environment variable for the tests' },
  testAdapterPath: { names: ['--test-adapter-path'], value: 'FOLDER', path: true, help: 'look for VSTest adapters here too' },
  blame: { names: ['--blame'], help: 'name the test that was running when a VSTest host crashed' },
  blameCrash: { names: ['--blame-crash'], help: 'also collect a dump of a crashed VSTest host' },
  blameCrashDumpType: { names: ['--blame-crash-dump-type'], value: 'TYPE', choices: ['full', 'mini'], help: 'the kind of that dump: full or mini' },
  blameCrashAlways: { names: ['--blame-crash-collect-always'], help: 'collect that dump even if the host exits normally' },
  blameHang: { names: ['--blame-hang'], help: 'end a VSTest host, with a dump, when one test runs for an hour' },
  blameHangDumpType: { names: ['--blame-hang-dump-type'], value: 'TYPE', choices: ['full', 'mini', 'none'], help: 'the kind of that dump: full, mini or none' },
  blameHangTimeout: { names: ['--blame-hang-timeout'], value: 'TIME', help: 'as --blame-hang, after this time' },

  getProperty: { names: ['-getProperty'], value: 'NAMES', list: true, help: 'print these properties', msbuild: true },
  getItem: { names: ['-getItem'], value: 'TYPES', list: true, help: 'print the items of these types', msbuild: true },
  format: { names: ['--format'], value: 'FORMAT', choices: ['tree', 'dot', 'mermaid', 'json', 'html'], help: 'tree, dot, mermaid, json or html' },
  outputFile: { names: ['-o', '--output'], value: 'FILE', path: true, help: 'write to this file' },
  overwrite: { names: ['--force'], help: 'replace a file that traverse did not write' },
  solution: { names: ['--solution'], value: 'FILE', path: true, help: 'the solution that a .slnf filters' },
  from: { names: ['--from'], value: 'SOLUTION', path: true, help: 'list the projects of this solution' },
  perFolder: { names: ['--per-folder'], help: 'write a dirs.proj in each folder that leads to projects' },

  // These tune MSBuild's own processes and console. Scripts and response files that hold them keep working.
  ignored: ignored(
    '-noLogo', '--no-logo', '-nr', '-nodeReuse', '-restore', '-r', '-graph', '-graphBuild', '-isolate', '-isolateProjects', '-mt',
    '-multiThreaded', '-low', '-lowPriority', '-ds', '-detailedSummary', '-clp', '-consoleLoggerParameters', '-noConLog',
    '-noConsoleLogger', '-tlp', '-terminalLoggerParameters', '-ignore', '-ignoreProjectExtensions', '-check',
  ),
  // So do these, but someone may wait for their files, so they get a warning.
  ignoredLogger: ignored(
    '-l', '-logger', '-dl', '-distributedLogger', '-dfl', '-distributedFileLogger',
    ...['', 1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((n) => [`-fl${n}`, `-fileLogger${n}`, `-flp${n}`, `-fileLoggerParameters${n}`]),
  ),
} satisfies Record<string, Flag>;

export type FlagName = keyof typeof TABLE;

export const FLAGS: Readonly<Record<FlagName, Flag>> = TABLE;
