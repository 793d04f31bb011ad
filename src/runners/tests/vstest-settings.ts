import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entries, isTrue } from '../../graph/values.js';
import { coverletFolder } from './coverlet.js';
import { expandVariables, filterOf, freshResultsFile, pathProperty, settingsOf } from './launch.js';
import type { TestRequest } from './request.js';

/** What one run of VSTest is told: the project's properties, and over them the command line. */
export interface VSTestSettings {
  /** The TRX file that the run is to write. */
  readonly results: string;
  readonly settingsFile?: string;
  readonly filter?: string;
  readonly adapterPaths: readonly string[];
  readonly loggers: readonly string[];
  readonly collectors: readonly string[];
  /** What follows `--`. */
  readonly runSettings: readonly string[];
  /** The properties that start with `VSTestBlame`, named without the `VSTest`. */
  readonly blame: Readonly<Record<string, string | undefined>>;
}

const TRX_LOGGER = /^trx\b/i;

export function vstestSettingsOf(request: TestRequest): VSTestSettings {
  const { options, properties } = request;
  const loggers = options.loggers.length ? options.loggers : extensionsOf(properties.VSTestLogger);
  const collectors = options.collectors.length ? options.collectors : extensionsOf(properties.VSTestCollect);
  const { runnerArguments } = options;
  const runSettings = runnerArguments.length ? runnerArguments : entries(properties.VSTestCLIRunSettings ?? '');
  const settingsFile = settingsOf(request);
  const blame = blameOf(request);
  const asked = !!settingsFile || [loggers, collectors, runSettings, blameArguments(blame)].some((list) => list.length);
  const trx = loggers.find((logger) => TRX_LOGGER.test(logger)) ?? '';
  const results = freshResultsFile(
    resultsFolder(request, runSettings, asked),
    request,
    /;\s*LogFileName=([^;]+)/i.exec(trx)?.[1],
  );
  return {
    results,
    settingsFile,
    filter: filterOf(request),
    adapterPaths: adapterPaths(request, collectors.length > 0 || !!settingsFile),
    // VSTest takes each logger once.
    loggers: [...loggers.filter((logger) => !TRX_LOGGER.test(logger)), `trx;LogFileName=${basename(results)}`],
    collectors,
    runSettings,
    blame,
  };
}

/** Files that the user asked for go where dotnet puts them, since scripts look for them there. */
function resultsFolder(request: TestRequest, runSettings: readonly string[], asked: boolean): string {
  const folder = dirname(request.project);
  const inline = /^RunConfiguration\.ResultsDirectory=(.+)/im.exec(runSettings.join('\n'))?.[1];
  if (inline) return resolve(folder, inline);
  return (
    request.options.resultsDirectory ??
    pathProperty(request, 'VSTestResultsDirectory') ??
    folderInSettings(request) ??
    (asked ? join(folder, 'TestResults') : request.defaultResultsDirectory)
  );
}

/** A folder that a .runsettings file names is relative to that file. */
function folderInSettings(request: TestRequest): string | undefined {
  const file = settingsOf(request);
  if (!file || !existsSync(file)) return undefined;
  const text = readFileSync(file, 'utf8').replace(/<!--[^]*?-->/g, '');
  const named = /<ResultsDirectory>([^<]+)</.exec(text)?.[1]?.trim();
  return named ? resolve(dirname(file), expandVariables(named, request.env).replaceAll('\\', '/')) : undefined;
}

function adapterPaths(request: TestRequest, collects: boolean): string[] {
  const { project, properties, options } = request;
  const own = entries(properties.VSTestTestAdapterPath ?? '').map((path) =>
    resolve(dirname(project), path.replaceAll('\\', '/')),
  );
  const collectors = collects
    ? [pathProperty(request, 'TraceDataCollectorDirectoryPath'), coverletFolder(request)]
    : [];
  return [...(options.adapterPaths ?? []), ...own, ...collectors.filter((path) => path !== undefined)];
}

function blameOf({ options: { blame }, properties }: TestRequest): VSTestSettings['blame'] {
  const own = Object.entries(properties).filter(([name, value]) => value && name.startsWith('VSTestBlame'));
  return {
    ...Object.fromEntries(own.map(([name, value]) => [name.slice('VSTest'.length), value])),
    ...blame,
  };
}

export function blameArguments(blame: VSTestSettings['blame']): string[] {
  const setting = (name: string, value?: string): string[] => (value ? [`${name}=${value}`] : []);
  const always = isTrue(blame.BlameCrashCollectAlways) ? 'true' : undefined;
  const crash = ['CollectDump', ...setting('CollectAlways', always), ...setting('DumpType', blame.BlameCrashDumpType)];
  const hang = [
    'CollectHangDump',
    ...setting('HangDumpType', blame.BlameHangDumpType),
    ...setting('TestTimeout', blame.BlameHangTimeout),
  ];
  const dumps = [...(isTrue(blame.BlameCrash) ? crash : []), ...(isTrue(blame.BlameHang) ? hang : [])];
  if (dumps.length) return [`--blame:${dumps.join(';')}`];
  return isTrue(blame.Blame) ? ['--blame'] : [];
}

/** The value arrives unescaped, so the `;name=value` settings of a logger or collector look like further ones. */
function extensionsOf(value = ''): string[] {
  return value
    .split(/;(?![^;]*=)/)
    .map((part) => part.trim())
    .filter(Boolean);
}
