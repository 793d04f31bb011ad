import { dirname, join } from 'node:path';
import { remark } from '../../diagnostics/diagnostic.js';
import { escape } from '../../msbuild/escaping.js';
import { type ProcessResult, runProcess } from '../../platform/process.js';
import { hooksOn, runHooked } from './hooks.js';
import { assemblyOf, type Attempt, environmentOf } from './launch.js';
import type { TestRequest } from './request.js';
import { readTrx } from './trx.js';
import { blameArguments, type VSTestSettings, vstestSettingsOf } from './vstest-settings.js';

/** Runs VSTest: directly, which is quicker, or through its target where others are hooked onto that. */
export async function runVSTest(request: TestRequest, signal: AbortSignal): Promise<Attempt> {
  const settings = vstestSettingsOf(request);
  const hooked = hooksOn(request, 'VSTest').length > 0;
  const end = await (hooked ? runTarget : runConsole)(request, settings, signal);
  const tests = readTrx(settings.results);
  const failed = tests?.some(({ outcome }) => outcome === 'failed') ?? false;
  // The exit code is 1 for a failed test and for a crash alike.
  const completed = !!tests && (end.code === 0 || (failed && !/test run was aborted/i.test(end.output)));
  const shown = completed && ((hooked && !failed) || settings.loggers.some((logger) => /^console\b/i.test(logger)));
  return {
    end,
    tests: tests ?? [],
    completed,
    empty: tests?.length || settings.filter ? undefined : 'warning',
    diagnostics: shown ? [remark(end.output.trimEnd())] : [],
  };
}

/** Starts vstest.console with the arguments that the VSTest target would give it. */
function runConsole(request: TestRequest, settings: VSTestSettings, signal: AbortSignal): Promise<ProcessResult> {
  const { PlatformTarget = '', TargetFrameworkMoniker, VSTestDiag } = request.properties;
  return runProcess({
    command: request.dotnet,
    args: [
      'exec',
      join(request.sdkFolder, 'vstest.console.dll'),
      assemblyOf(request),
      '--nologo',
      ...valued('--framework', TargetFrameworkMoniker),
      ...valued('--platform', /any\s*cpu/i.test(PlatformTarget) ? '' : PlatformTarget),
      ...valued('--settings', settings.settingsFile),
      ...valued('--testCaseFilter', settings.filter),
      ...valued('--testAdapterPath', ...settings.adapterPaths),
      ...valued('--logger', ...settings.loggers),
      ...valued('--collect', ...settings.collectors),
      ...valued('--resultsDirectory', dirname(settings.results)),
      ...valued('--diag', VSTestDiag),
      ...blameArguments(settings.blame),
      ...(settings.runSettings.length ? ['--', ...settings.runSettings] : []),
    ],
    cwd: dirname(request.project),
    env: environmentOf(request),
    timeoutMs: request.options.timeoutMs,
    signal,
  });
}

function valued(flag: string, ...values: (string | undefined)[]): string[] {
  return values.filter(Boolean).map((value) => `${flag}:${value}`);
}

/** Runs the VSTest target with the properties that `dotnet test --no-build` would give it. */
function runTarget(request: TestRequest, settings: VSTestSettings, signal: AbortSignal): Promise<ProcessResult> {
  const values = {
    ...settings.blame,
    NoBuild: 'true',
    NoLogo: 'true',
    Setting: settings.settingsFile,
    TestCaseFilter: settings.filter,
    TestAdapterPath: settings.adapterPaths,
    Logger: settings.loggers,
    Collect: settings.collectors,
    ResultsDirectory: dirname(settings.results),
    CLIRunSettings: settings.runSettings,
  };
  const properties = Object.entries(values).flatMap(([name, value]): [string, string][] =>
    value?.length ? [[`VSTest${name}`, [value].flat().map(escape).join(';')]] : [],
  );
  // The platform's package refuses this target, also to a project that can run both ways.
  const both = { IsTestingPlatformApplication: 'false' };
  return runHooked(request, ['-t:VSTest'], { ...Object.fromEntries(properties), ...both }, signal);
}
