import { rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../msbuild/model.js';
import { makeFolder } from '../../platform/files.js';
import type { ProcessResult } from '../../platform/process.js';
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
  readonly diagnostics: readonly Diagnostic[];
}

/** A path that a property names, which is relative to the project. */
export function pathProperty({ project, properties }: TestRequest, name: string): string | undefined {
  const value = properties[name]?.trim();
  return value ? resolve(dirname(project), value.replaceAll('\\', '/')) : undefined;
}

export function assemblyOf(request: TestRequest): string {
  return pathProperty(request, 'TargetPath') ?? request.project;
}

export function filterOf({ options, properties }: TestRequest): string | undefined {
  return options.filter ?? (properties.VSTestTestCaseFilter?.trim() || undefined);
}

export function settingsOf(request: TestRequest): string | undefined {
  return (
    request.options.settingsFile ??
    pathProperty(request, 'VSTestSetting') ??
    pathProperty(request, 'RunSettingsFilePath')
  );
}

/** Test hosts are to use the installation of .NET that built them. */
export function environmentOf({ dotnet, env, options }: TestRequest): Environment {
  return { DOTNET_ROOT: dirname(dotnet), ...env, DOTNET_HOST_PATH: dotnet, ...options.environment };
}

/** The path for this run's results. An earlier run's file is removed, so that it cannot be taken for them. */
export function freshResultsFile(folder: string, { resultsName }: TestRequest): string {
  // Both runners give these characters a meaning in a file name.
  const file = join(folder, `${resultsName.replace(/[;={}]/g, (sign) => `_${sign.charCodeAt(0)}`)}.trx`);
  makeFolder(folder);
  rmSync(file, { force: true });
  return file;
}
