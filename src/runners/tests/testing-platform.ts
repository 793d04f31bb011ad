import { basename, dirname, join, resolve } from 'node:path';
import { isTrue } from '../../graph/values.js';
import { TESTS } from '../../diagnostics/codes/tests.js';
import { type Diagnostic, warning } from '../../diagnostics/diagnostic.js';
import { type ProcessRequest, type ProcessResult, runProcess } from '../../platform/process.js';
import { parseFilter, type TestFilter } from './filter.js';
import { hooksOn, runHooked } from './hooks.js';
import { type LaunchProfile, launchProfileOf, NO_PROFILE } from './launch-profile.js';
import {
  assemblyOf,
  type Attempt,
  environmentOf,
  filterOf,
  freshResultsFile,
  pathProperty,
  settingsOf,
  ships,
  wordsOf,
} from './launch.js';
import { EXIT, exitCodeFor, takeOption } from './platform-options.js';
import { runSession } from './platform-session.js';
import type { TestRequest } from './request.js';
import { dotnetTestMode } from './runner-choice.js';
import { readTrx, writeTrx } from './trx.js';

/** A run whose `end` has the platform's exit code. It is `completed` if it told of all its tests. */
type Run = Pick<Attempt, 'end' | 'tests' | 'completed' | 'unfinished'>;

/** Runs a Microsoft.Testing.Platform project's own program. */
export async function runTestingPlatform(given: TestRequest, signal: AbortSignal): Promise<Attempt> {
  const request = await withRunArguments(given, signal);
  if ('code' in request) return { end: request, tests: [], completed: false, diagnostics: [] };
  const { properties, options } = request;
  const profile = dotnetTestMode(request) === 'platform' ? launchProfileOf(request) : NO_PROFILE;
  const args = [
    ...wordsOf(properties.TestingPlatformCommandLineArguments),
    ...options.runnerArguments,
    ...profile.args,
  ];
  const file = takeResultsFile(args, request);

  const [filter, settings] = [filterOf(request), settingsOf(request)];
  const bridged = takesVSTestOptions(request);
  const filtered = !!filter || args.some((word) => /^--(treenode-)?filter/.test(word));
  if (bridged && filter) args.push('--filter', bothFilters(takeOption(args, '--filter'), filter));
  if (bridged && settings) args.push('--settings', takeOption(args, '--settings') ?? settings);
  args.push('--results-directory', dirname(file));

  const start = { ...startOf(request, args, profile), signal };
  const ownFilter = filter && !bridged ? parseFilter(filter) : undefined;
  const run = await (!ownFilter && writesTrx(request)
    ? runConsole(start, file)
    : runAsServer(start, file, assemblyOf(request), ownFilter));
  const severity = dotnetTestMode(request) === 'vstest' ? 'warning' : 'error';
  return {
    ...run,
    completed: run.completed && judgesTests(run),
    empty: run.end.code === EXIT.noTests && !filtered ? severity : undefined,
    diagnostics: [...profile.diagnostics, ...ignoredOptions(request)],
  };
}

/** Whether the exit code says no more than the results do. Any other fails the project, as in `dotnet test`. */
function judgesTests({ end: { code }, tests }: Run): boolean {
  if (code === EXIT.testFailed) return tests.some(({ outcome }) => outcome === 'failed');
  return code === EXIT.passed || code === EXIT.noTests;
}

/** Targets hooked onto ComputeRunArguments may change how the program starts. Gives MSBuild's end if they fail. */
async function withRunArguments(request: TestRequest, signal: AbortSignal): Promise<TestRequest | ProcessResult> {
  if (!hooksOn(request, 'ComputeRunArguments').length) return request;
  const switches = ['-t:ComputeRunArguments', '-getProperty:RunCommand,RunArguments,RunWorkingDirectory'];
  const end = await runHooked(request, switches, { TestingPlatformCommandLineArguments: '' }, signal);
  if (end.code !== 0) return end;
  const json = end.stdout.slice(end.stdout.search(/^\{/m));
  const { Properties } = JSON.parse(json) as { Properties: Record<string, string> };
  return { ...request, properties: { ...request.properties, ...Properties } };
}

/** Removes the user's options about the TRX file, and gives the path that comes of them. */
function takeResultsFile(args: string[], request: TestRequest): string {
  const usual = args.length ? join(dirname(assemblyOf(request)), 'TestResults') : request.defaultResultsDirectory;
  const named = takeOption(args, '--results-directory');
  if (args.includes('--report-trx')) args.splice(args.indexOf('--report-trx'), 1);
  const folder = request.options.resultsDirectory ?? (named ? resolve(workingFolder(request), named) : usual);
  return freshResultsFile(folder, request, takeOption(args, '--report-trx-filename'));
}

function bothFilters(first: string | undefined, second: string): string {
  return first ? `(${first})&(${second})` : second;
}

/** MSTest and NUnit take VSTest's filters and settings; xunit and TUnit do not. */
function takesVSTestOptions(request: TestRequest): boolean {
  return ships(request, 'Microsoft.Testing.Extensions.VSTestBridge') || ships(request, 'MSTest.TestAdapter');
}

/** On a console, xunit v3 has options of its own unless the project asks for the platform's. */
function writesTrx(request: TestRequest): boolean {
  const ownConsole = ships(request, 'xunit.v3.core') && !isTrue(request.properties.UseMicrosoftTestingPlatformRunner);
  return !ownConsole && ships(request, 'Microsoft.Testing.Extensions.TrxReport');
}

async function runConsole(start: ProcessRequest, file: string): Promise<Run> {
  const end = await runProcess({
    ...start,
    args: [...start.args, '--report-trx', '--report-trx-filename', basename(file)],
  });
  const tests = readTrx(file);
  return { end, tests: tests ?? [], completed: !!tests };
}

async function runAsServer(start: ProcessRequest, file: string, assembly: string, filter?: TestFilter): Promise<Run> {
  const run = await runSession(start, filter);
  writeTrx(file, assembly, run.tests, run.completed);
  if (!run.completed) return run;
  const code = exitCodeFor(run.tests, start.args, start.env);
  const output = code === EXIT.tooFewTests ? 'Fewer tests ran than --minimum-expected-tests asks for.' : run.end.output;
  return { ...run, end: { ...run.end, code, output } };
}

function startOf(request: TestRequest, args: readonly string[], profile: LaunchProfile): ProcessRequest {
  const { RunCommand, RunArguments } = request.properties;
  const own = RunCommand ? wordsOf(RunArguments) : ['exec', assemblyOf(request)];
  return {
    command: !RunCommand || RunCommand === 'dotnet' ? request.dotnet : RunCommand,
    args: [...own, ...args],
    cwd: workingFolder(request),
    env: { ...environmentOf(request, profile.variables), DOTNET_CLI_TEST_COMMAND_WORKING_DIRECTORY: process.cwd() },
    timeoutMs: request.options.timeoutMs,
  };
}

/** Where `dotnet test` would start the tests. Relative paths among the program's options are read from there. */
function workingFolder(request: TestRequest): string {
  const mode = dotnetTestMode(request);
  if (mode === 'platform') return pathProperty(request, 'RunWorkingDirectory') ?? process.cwd();
  return dirname(mode === 'redirected' ? request.project : assemblyOf(request));
}

function ignoredOptions(request: TestRequest): Diagnostic[] {
  const { options, project } = request;
  const hooks = hooksOn(request, 'VSTest').filter((name) => name !== 'VSTest');
  const given = {
    '--collect': options.collectors.length,
    '--logger': options.loggers.some((logger) => !/^(trx|console)\b/i.test(logger)),
    '--blame': options.blame,
    '--settings': options.settingsFile && !takesVSTestOptions(request),
    [`the targets hooked onto VSTest (${hooks.join(', ')})`]: hooks.length,
  };
  const flags = Object.entries(given).flatMap(([flag, used]) => (used ? [flag] : []));
  const text = `This project runs on Microsoft.Testing.Platform, which ignores ${flags.join(' and ')}. Put the platform's own options in TestingPlatformCommandLineArguments.`;
  return flags.length ? [warning(TESTS.optionIgnored, text, { file: project })] : [];
}
