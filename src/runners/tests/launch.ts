import { existsSync, rmSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { makeFolder } from '../../platform/files.js';
import { variable } from '../../platform/platform.js';
import type { ProcessResult } from '../../platform/process.js';
import { splitOutsideQuotes, unquote } from '../../platform/quoting.js';
import type { TestCase } from '../../schedule/events.js';
import type { TestRequest } from './request.js';

/** What came of starting a test runner. */
export interface Attempt {
  readonly end: ProcessResult;
  readonly tests: readonly TestCase[];
  /** Whether the runner got through all its tests, passed or not. */
  readonly completed: boolean;
  /** The tests that had started and not finished when it ended, where the runner tells. */
  readonly unfinished?: readonly string[];
  /** How bad it is that no test ran, where that is so and no filter or option excuses it. */
  readonly empty?: 'error' | 'warning';
  readonly diagnostics: readonly Diagnostic[];
}

type Built = Pick<TestRequest, 'project' | 'properties'>;

/** A path that a property names, which is relative to the project. */
export function pathProperty({ project, properties }: Built, name: string): string | undefined {
  const value = properties[name]?.trim();
  return value ? resolve(dirname(project), value.replaceAll('\\', '/')) : undefined;
}

export function assemblyOf(request: TestRequest): string {
  return pathProperty(request, 'TargetPath') ?? request.project;
}

/** Whether the build put this assembly beside the tests. */
export function ships(request: TestRequest, assembly: string): boolean {
  return existsSync(join(dirname(assemblyOf(request)), `${assembly}.dll`));
}

export function wordsOf(commandLine = ''): string[] {
  return splitOutsideQuotes(commandLine, ' \t\r\n').map(unquote);
}

/** .NET reads `%NAME%` on every system, and leaves a name that is not set. */
export function expandVariables(text: string, env: Environment): string {
  return text.replace(/%([^%\s]+)%/g, (whole, name: string) => variable(env, name) ?? whole);
}

export function filterOf({ options, properties }: TestRequest): string | undefined {
  return options.filter ?? (properties.VSTestTestCaseFilter?.trim() || undefined);
}

export function settingsOf(request: Built & Pick<TestRequest, 'options'>): string | undefined {
  return (
    request.options.settingsFile ??
    pathProperty(request, 'VSTestSetting') ??
    pathProperty(request, 'RunSettingsFilePath')
  );
}

/** Where launch settings may be. The first that exists counts. */
export function launchSettingsFiles(request: Built): string[] {
  const folder = dirname(request.project);
  return [
    join(pathProperty(request, 'AppDesignerFolder') ?? join(folder, 'Properties'), 'launchSettings.json'),
    join(folder, `${parse(request.project).name}.run.json`),
  ];
}

/**
 * Test programs are to use the installation of .NET that built them. The variable for its processor beats a stale
 * DOTNET_ROOT, and does not mislead a program for another processor.
 */
export function environmentOf({ dotnet, env, options, properties }: TestRequest, profile?: Environment): Environment {
  const processor = /-(\w+)$/.exec(properties.NETCoreSdkRuntimeIdentifier ?? '')?.[1]?.toUpperCase();
  const root = processor ? `DOTNET_ROOT_${processor}` : 'DOTNET_ROOT';
  return { [root]: dirname(dotnet), ...env, DOTNET_HOST_PATH: dotnet, ...profile, ...options.environment };
}

/**
 * The path for this run's results. A name that the user chose goes to the first project that would write it, where
 * dotnet lets each overwrite the last. An earlier run's file is removed, so that it cannot be taken for the results.
 */
export function freshResultsFile(folder: string, { resultsName, resultsFiles }: TestRequest, wanted?: string): string {
  // Both runners give these characters a meaning in a file name.
  const chosen = wanted && !/[;={}]/.test(wanted) ? resolve(folder, wanted) : undefined;
  const file = chosen && !resultsFiles.has(chosen) ? chosen : join(folder, `${resultsName}.trx`);
  resultsFiles.add(file);
  makeFolder(dirname(file));
  rmSync(file, { force: true });
  return file;
}
