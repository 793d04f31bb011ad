import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { TESTS } from '../../diagnostics/codes/tests.js';
import { type Diagnostic, warning } from '../../diagnostics/diagnostic.js';
import { type ProcessRequest, runProcess } from '../../platform/process.js';
import { splitOutsideQuotes, unquote } from '../../platform/quoting.js';
import { findGlobalJson } from '../dotnet/global-json.js';
import { isTrue } from '../builder.js';
import { parseFilter } from './filter.js';
import {
  assemblyOf,
  type Attempt,
  environmentOf,
  filterOf,
  freshResultsFile,
  pathProperty,
  settingsOf,
} from './launch.js';
import { runSession } from './platform-session.js';
import type { TestRequest } from './request.js';
import { readTrx, writeTrx } from './trx.js';

/** The platform's exit codes for a run that got to its end: success, a failed test, and no test run. */
const COMPLETED = [0, 2, 8];

const OPT_INS = [
  'TestingPlatformDotnetTestSupport',
  'EnableMSTestRunner',
  'EnableNUnitRunner',
  'UseMicrosoftTestingPlatformRunner',
];

/**
 * A project that can run both ways, and has not chosen, takes VSTest only for what VSTest alone can do. The platform
 * starts sooner, and VSTest waits for ever on an xunit v3 test that crashes.
 */
export function usesTestingPlatform(request: TestRequest): boolean {
  const { properties, project } = request;
  if (!isTrue(properties.IsTestingPlatformApplication)) return false;
  if (OPT_INS.some((name) => isTrue(properties[name])) || !ships(request, 'testhost') || !asksForVSTest(request))
    return true;
  const globalJson = findGlobalJson(dirname(project));
  return !!globalJson && /"runner"\s*:\s*"Microsoft\.Testing\.Platform"/i.test(readFileSync(globalJson, 'utf8'));
}

function asksForVSTest(request: TestRequest): boolean {
  const { loggers, collectors, adapterPaths = [], runnerArguments, blame } = request.options;
  const runSettings = runnerArguments[0]?.startsWith('-') === false || settingsOf(request);
  const byProperty = Object.entries(request.properties).some(
    ([name, value]) => value && /^VSTest(Logger|Collect|Blame)/.test(name),
  );
  return !!(loggers.length || collectors.length || adapterPaths.length || blame || runSettings || byProperty);
}

/** Whether an emptied project is the user's own doing, through the runner's options. */
export function excusesNoTests(request: TestRequest): boolean {
  const words = `${userArguments(request).join(' ')} --ignore-exit-code ${request.env.TESTINGPLATFORM_EXITCODE_IGNORE}`;
  return /--(treenode-)?filter|--ignore-exit-code[ =:][\d;]*\b8\b/.test(words);
}

export async function runTestingPlatform(request: TestRequest, signal: AbortSignal): Promise<Attempt> {
  const args = userArguments(request);
  const named = takeOption(args, '--results-directory');
  const usual = args.length ? join(dirname(assemblyOf(request)), 'TestResults') : request.defaultResultsDirectory;
  const file = freshResultsFile(named ? resolve(named) : (request.options.resultsDirectory ?? usual), request);

  // MSTest and NUnit take VSTest's filters and settings; xunit and TUnit do not.
  const bridged = ships(request, 'Microsoft.Testing.Extensions.VSTestBridge') || ships(request, 'MSTest.TestAdapter');
  const [filter, settings] = [filterOf(request), settingsOf(request)];
  if (bridged && filter) args.push('--filter', filter);
  if (bridged && settings && !args.includes('--settings')) args.push('--settings', settings);
  args.push('--results-directory', dirname(file));

  const ownFilter = filter && !bridged ? parseFilter(filter) : undefined;
  const writesTrx = !ownFilter && ships(request, 'Microsoft.Testing.Extensions.TrxReport');
  // One name from the user would be one file for all projects.
  takeOption(args, '--report-trx-filename');
  const start = startOf(
    request,
    args.filter((word) => word !== '--report-trx'),
    signal,
  );
  const attempt = await (writesTrx ? runConsole(start, file) : runSession(start, ownFilter));
  if (!writesTrx) writeTrx(file, assemblyOf(request), attempt.tests, attempt.completed);
  return { ...attempt, diagnostics: ignoredOptions(request, bridged) };
}

async function runConsole(start: ProcessRequest, file: string): Promise<Attempt> {
  const end = await runProcess({
    ...start,
    args: [...start.args, '--report-trx', '--report-trx-filename', basename(file)],
  });
  const tests = readTrx(file);
  return { end, tests: tests ?? [], completed: !!tests && COMPLETED.includes(end.code ?? -1), diagnostics: [] };
}

function startOf(request: TestRequest, args: readonly string[], signal: AbortSignal): ProcessRequest {
  const { RunCommand, RunArguments } = request.properties;
  const own = RunCommand ? wordsOf(RunArguments) : ['exec', assemblyOf(request)];
  return {
    command: !RunCommand || RunCommand === 'dotnet' ? request.dotnet : RunCommand,
    args: [...own, ...args],
    cwd: pathProperty(request, 'RunWorkingDirectory') ?? dirname(assemblyOf(request)),
    env: environmentOf(request),
    timeoutMs: request.options.timeoutMs,
    signal,
  };
}

function userArguments({ properties, options }: TestRequest): string[] {
  return [...wordsOf(properties.TestingPlatformCommandLineArguments), ...options.runnerArguments];
}

function wordsOf(commandLine = ''): string[] {
  return splitOutsideQuotes(commandLine, ' \t\r\n').map(unquote);
}

/** Removes an option that may be given only once, and gives its value. */
function takeOption(args: string[], name: string): string | undefined {
  const index = args.findIndex((word) => word === name || word.startsWith(`${name}=`) || word.startsWith(`${name}:`));
  if (index < 0) return undefined;
  return args[index] === name ? args.splice(index, 2)[1] : args.splice(index, 1)[0]?.slice(name.length + 1);
}

function ships(request: TestRequest, assembly: string): boolean {
  return existsSync(join(dirname(assemblyOf(request)), `${assembly}.dll`));
}

function ignoredOptions({ options, project }: TestRequest, bridged: boolean): Diagnostic[] {
  const given = {
    '--collect': options.collectors.length,
    '--logger': options.loggers.some((logger) => !/^(trx|console)\b/i.test(logger)),
    '--blame': options.blame,
    '--settings': options.settingsFile && !bridged,
  };
  const flags = Object.entries(given).flatMap(([flag, used]) => (used ? [flag] : []));
  const text = `This project runs on Microsoft.Testing.Platform, which ignores ${flags.join(' and ')}. Put the platform's own options in TestingPlatformCommandLineArguments.`;
  return flags.length ? [warning(TESTS.optionIgnored, text, { file: project })] : [];
}
