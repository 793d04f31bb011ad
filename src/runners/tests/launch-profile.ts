import { existsSync, readFileSync } from 'node:fs';
import { TESTS } from '../../diagnostics/codes/tests.js';
import { type Diagnostic, warning } from '../../diagnostics/diagnostic.js';
import { withoutComments } from '../../msbuild/json-comments.js';
import type { Environment } from '../../platform/environment.js';
import { expandVariables, launchSettingsFiles, wordsOf } from './launch.js';
import type { TestRequest } from './request.js';

/** The part of a launch profile that `dotnet test` uses. It passes over the working folder and the URL. */
export interface LaunchProfile {
  readonly args: readonly string[];
  readonly variables: Environment;
  readonly diagnostics: readonly Diagnostic[];
}

interface Profile {
  readonly commandName?: string;
  readonly commandLineArgs?: string;
  readonly environmentVariables?: Readonly<Record<string, string>>;
}

export const NO_PROFILE: LaunchProfile = { args: [], variables: {}, diagnostics: [] };

/** The first profile of a kind that dotnet can start decides, and it counts only if it starts the project. */
export function launchProfileOf(request: TestRequest): LaunchProfile {
  const file = launchSettingsFiles(request).find((path) => existsSync(path));
  if (!file) return NO_PROFILE;
  const expand = (text: string): string => expandVariables(text, request.env);
  try {
    const text = withoutComments(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    const { profiles = {} } = JSON.parse(text) as { profiles?: Record<string, Profile> };
    const first = Object.values(profiles).find(({ commandName = '' }) => /^(Project|Executable)$/.test(commandName));
    if (first?.commandName !== 'Project') return NO_PROFILE;
    const variables = Object.entries(first.environmentVariables ?? {});
    return {
      args: wordsOf(expand(first.commandLineArgs ?? '')),
      variables: Object.fromEntries(variables.map(([name, value]) => [name, expand(value)])),
      diagnostics: [],
    };
  } catch {
    // The parser's message would quote the file, which may hold secrets.
    const text = 'The tests run without these launch settings. Make them valid JSON, with strings as values.';
    return { ...NO_PROFILE, diagnostics: [warning(TESTS.badLaunchSettings, text, { file })] };
  }
}
