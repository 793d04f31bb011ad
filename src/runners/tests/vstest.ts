import { basename, dirname, join, resolve } from 'node:path';
import { entries } from '../../graph/values.js';
import { runProcess } from '../../platform/process.js';
import { isTrue } from '../builder.js';
import { coverletFolder } from './coverlet.js';
import {
  assemblyOf,
  type Attempt,
  environmentOf,
  filterOf,
  freshResultsFile,
  pathProperty,
  settingsOf,
} from './launch.js';
import type { TestRequest } from './request.js';
import { readTrx } from './trx.js';

/** Runs the SDK's vstest.console with the arguments that the VSTest target would give it. */
export async function runVSTest(request: TestRequest, signal: AbortSignal): Promise<Attempt> {
  const { options, properties } = request;
  const loggers = options.loggers.length ? options.loggers : loggersOf(properties.VSTestLogger);
  const collectors = options.collectors.length ? options.collectors : entries(properties.VSTestCollect ?? '');
  const blame = blameArguments(request);
  const file = freshResultsFile(resultsFolder(request, loggers.length + collectors.length + blame.length > 0), request);
  const runSettings = options.runnerArguments.length ? ['--', ...options.runnerArguments] : [];
  const end = await runProcess({
    command: request.dotnet,
    args: [
      'exec',
      join(request.sdkFolder, 'vstest.console.dll'),
      assemblyOf(request),
      '--nologo',
      ...valued('--framework', properties.TargetFrameworkMoniker),
      ...valued('--platform', /^any\s*cpu$/i.test(properties.PlatformTarget ?? '') ? '' : properties.PlatformTarget),
      ...valued('--settings', settingsOf(request)),
      ...valued('--testCaseFilter', filterOf(request)),
      ...valued('--testAdapterPath', ...adapterPaths(request, collectors.length > 0)),
      // VSTest takes each logger once, and a name chosen by the user would be one file for all projects.
      ...valued(
        '--logger',
        ...loggers.filter((logger) => !/^trx\b/i.test(logger)),
        `trx;LogFileName=${basename(file)}`,
      ),
      ...valued('--collect', ...collectors),
      ...valued('--resultsDirectory', dirname(file)),
      ...blame,
      ...runSettings,
    ],
    cwd: dirname(request.project),
    env: environmentOf(request),
    timeoutMs: options.timeoutMs,
    signal,
  });
  const tests = readTrx(file);
  const failed = tests?.some(({ outcome }) => outcome === 'failed') ?? false;
  // The exit code is 1 for a failed test and for a crash alike.
  const completed = !!tests && (end.code === 0 || (failed && !/test run was aborted/i.test(end.output)));
  const shown = completed && loggers.some((logger) => /^console\b/i.test(logger));
  const diagnostics = shown ? [{ severity: 'message', code: '', message: end.output.trimEnd() } as const] : [];
  return { end, tests: tests ?? [], completed, diagnostics };
}

/** Files that the user asked for go where dotnet puts them, since scripts look for them there. */
function resultsFolder(request: TestRequest, asked: boolean): string {
  return (
    request.options.resultsDirectory ??
    pathProperty(request, 'VSTestResultsDirectory') ??
    (asked || settingsOf(request) ? join(dirname(request.project), 'TestResults') : request.defaultResultsDirectory)
  );
}

function adapterPaths(request: TestRequest, collects: boolean): (string | undefined)[] {
  const { project, properties, options } = request;
  const own = entries(properties.VSTestTestAdapterPath ?? '').map((path) =>
    resolve(dirname(project), path.replaceAll('\\', '/')),
  );
  const coverage = collects || settingsOf(request);
  const collectors = coverage
    ? [pathProperty(request, 'TraceDataCollectorDirectoryPath'), coverletFolder(request)]
    : [];
  return [...(options.adapterPaths ?? []), ...own, ...collectors];
}

function blameArguments({ options, properties }: TestRequest): string[] {
  const hangTimeout = options.blame?.hangTimeout ?? properties.VSTestBlameHangTimeout;
  const dumps = [
    ...(options.blame?.crashDump || isTrue(properties.VSTestBlameCrash) ? ['CollectDump'] : []),
    ...(hangTimeout ? [`CollectHangDump;TestTimeout=${hangTimeout}`] : []),
  ];
  if (dumps.length) return [`--blame:${dumps.join(';')}`];
  return options.blame || isTrue(properties.VSTestBlame) ? ['--blame'] : [];
}

function valued(flag: string, ...values: (string | undefined)[]): string[] {
  return values.filter(Boolean).map((value) => `${flag}:${value}`);
}

/** The value arrives unescaped, so a logger's own `;name=value` settings look like further loggers. */
function loggersOf(value = ''): string[] {
  return value
    .split(/;(?![^;]*=)/)
    .map((part) => part.trim())
    .filter(Boolean);
}
