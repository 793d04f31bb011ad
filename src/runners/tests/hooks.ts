import { dirname, join } from 'node:path';
import { entries } from '../../graph/values.js';
import { type ProcessResult, runProcess } from '../../platform/process.js';
import { environmentOf } from './launch.js';
import type { HOOKED_TARGETS, TestRequest } from './request.js';

/** Hooks of coverlet.collector and of the testing platform, whose work is done here without MSBuild. */
const BUILT_IN = ['SetXPlatDataCollectorPath', '_MTPAddArguments', '_MTPBeforeVSTest', '_SetCustomVSTargetForVSTest'];

/** The targets of the project and its packages that `dotnet test` would run around this one. */
export function hooksOn({ properties }: TestRequest, target: (typeof HOOKED_TARGETS)[number]): string[] {
  return entries(properties[`${target}.Hooks`] ?? '').filter((name) => !BUILT_IN.includes(name));
}

/**
 * Runs MSBuild on the built project, so that its hooks run. It is a process of its own and not a worker, since tests
 * write to the console, take their own environment, and may have to be killed. The values are escaped ones.
 */
export function runHooked(
  request: TestRequest,
  switches: readonly string[],
  properties: Readonly<Record<string, string>>,
  signal: AbortSignal,
): Promise<ProcessResult> {
  // It describes a whole solution, can outgrow a command line, and matters only to building references.
  const { CurrentSolutionConfigurationContents, ...globals } = request.globals;
  const msbuild = ['exec', join(request.sdkFolder, 'dotnet.dll'), 'msbuild', request.project];
  return runProcess({
    command: request.dotnet,
    args: [
      ...msbuild,
      ...['-noLogo', '-noAutoResponse', '-nodeReuse:false', '-maxCpuCount:1', '-verbosity:minimal'],
      ...switches,
      ...Object.entries({ ...globals, ...properties }).map(([name, value]) => `-p:${name}="${quotable(value)}"`),
    ],
    cwd: dirname(request.project),
    env: environmentOf(request),
    timeoutMs: request.options.timeoutMs,
    signal,
  });
}

function quotable(value: string): string {
  return value.replace(/["\r\n]|\\$/g, (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
