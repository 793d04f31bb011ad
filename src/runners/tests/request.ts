import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import type { TestCase } from '../../schedule/events.js';

/** The properties that a test run needs. The worker reads them at the end of a project's build. */
export const TEST_PROPERTIES = [
  'IsTestProject',
  'IsTestingPlatformApplication',
  'TestingPlatformDotnetTestSupport',
  'UseMicrosoftTestingPlatformRunner',
  'TestTfmsInParallel',
  'BuildInParallel',
  'AppDesignerFolder',
  'NETCoreSdkRuntimeIdentifier',
  'PlatformTarget',
  'ProjectAssetsFile',
  'TargetPath',
  'TargetFramework',
  'TargetFrameworkMoniker',
  'RunCommand',
  'RunArguments',
  'RunWorkingDirectory',
  'RunSettingsFilePath',
  'VSTestSetting',
  'VSTestTestAdapterPath',
  'VSTestTestCaseFilter',
  'VSTestLogger',
  'VSTestCollect',
  'VSTestResultsDirectory',
  'VSTestBlame',
  'VSTestCLIRunSettings',
  'VSTestDiag',
  'VSTestBlameCrash',
  'VSTestBlameCrashCollectAlways',
  'VSTestBlameCrashDumpType',
  'VSTestBlameHang',
  'VSTestBlameHangDumpType',
  'VSTestBlameHangTimeout',
  'TraceDataCollectorDirectoryPath',
  'TestingPlatformCommandLineArguments',
] as const;

/** The targets that `dotnet test` runs. The worker names the hooks of each, as the property `TARGET.Hooks`. */
export const HOOKED_TARGETS = ['VSTest', 'ComputeRunArguments'] as const;

export interface TestOptions {
  readonly filter?: string;
  /** What followed `--`. */
  readonly runnerArguments: readonly string[];
  /** For one project and framework. */
  readonly timeoutMs?: number;
  readonly resultsDirectory?: string;
  readonly loggers: readonly string[];
  readonly collectors: readonly string[];
  readonly settingsFile?: string;
  /** Variables for the tests alone. */
  readonly environment?: Environment;
  readonly adapterPaths?: readonly string[];
  /** VSTest's collector that names the test behind a crash or a hang: its `VSTestBlame` properties, less the `VSTest`. */
  readonly blame?: Readonly<Record<string, string | undefined>>;
  /** Whether a passed result stands while the project's build and these options are unchanged. */
  readonly reusePassed: boolean;
}

/** One built framework of one test project. */
export interface TestRequest {
  readonly project: string;
  readonly globals: Readonly<Record<string, string>>;
  readonly properties: Readonly<Record<string, string>>;
  readonly options: TestOptions;
  /** Where results go when the options name no folder. */
  readonly defaultResultsDirectory: string;
  /** Unique in the run and safe as a file name. */
  readonly resultsName: string;
  /** The results files that projects of this run have taken. */
  readonly resultsFiles: Set<string>;
  readonly dotnet: string;
  readonly sdkFolder: string;
  readonly env: Environment;
}

export interface TestRun {
  /** False after a failed test that the runner does not excuse, a crash or a time-out. A filter that matches nothing passes here. */
  readonly passed: boolean;
  readonly tests: readonly TestCase[];
  readonly diagnostics: readonly Diagnostic[];
}
