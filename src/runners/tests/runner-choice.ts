import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { isTrue } from '../../graph/values.js';
import { withoutComments } from '../../msbuild/json-comments.js';
import { findGlobalJson } from '../dotnet/global-json.js';
import { hooksOn } from './hooks.js';
import { settingsOf, ships } from './launch.js';
import type { TestRequest } from './request.js';

/**
 * How `dotnet test` runs a project: in VSTest; as a program that a replacement of the VSTest target starts, which was
 * the way before .NET 10; or as a program that it starts itself.
 */
export type DotnetTestMode = 'vstest' | 'redirected' | 'platform';

export function dotnetTestMode(request: TestRequest): DotnetTestMode {
  const { properties, project } = request;
  if (!isTrue(properties.IsTestingPlatformApplication)) return 'vstest';
  const globalJson = findGlobalJson(dirname(project));
  const settings = globalJson ? withoutComments(readFileSync(globalJson, 'utf8')) : '';
  if (/"runner"\s*:\s*"Microsoft\.Testing\.Platform"/i.test(settings)) return 'platform';
  if (isTrue(properties.TestingPlatformDotnetTestSupport))
    return refusesRedirection(request) ? 'platform' : 'redirected';
  return ships(request, 'testhost') ? 'vstest' : 'platform';
}

/** From version 2, which brought this hook, the platform allows that only under an SDK older than 10. */
function refusesRedirection({ properties, sdkFolder }: TestRequest): boolean {
  return !!properties['VSTest.Hooks']?.includes('_MTPBeforeVSTest') && parseInt(basename(sdkFolder)) >= 10;
}

/**
 * A project that can run both ways, and has not chosen, takes VSTest only for what VSTest alone can do. The platform
 * starts sooner, and VSTest waits for ever on an xunit v3 test that crashes.
 */
export function usesTestingPlatform(request: TestRequest): boolean {
  if (!isTrue(request.properties.IsTestingPlatformApplication)) return false;
  return dotnetTestMode(request) !== 'vstest' || !asksForVSTest(request);
}

function asksForVSTest(request: TestRequest): boolean {
  const { loggers, collectors, adapterPaths = [], runnerArguments, blame } = request.options;
  if (runnerArguments[0] !== undefined) return !runnerArguments[0].startsWith('-');
  const byProperty = Object.entries(request.properties).some(
    ([name, value]) => value && /^VSTest(Logger|Collect|Blame|CLIRunSettings|Diag)/.test(name),
  );
  const lists = [loggers, collectors, adapterPaths, hooksOn(request, 'VSTest')];
  return lists.some((list) => list.length > 0) || !!(blame ?? settingsOf(request)) || byProperty;
}
