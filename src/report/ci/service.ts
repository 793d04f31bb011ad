import { stripVTControlCharacters } from 'node:util';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Environment } from '../../platform/environment.js';
import { azurePipelines } from './azure-pipelines.js';
import { defuse } from './defuse.js';
import { githubActions } from './github-actions.js';

/** The log commands of a CI service. Each call gives whole lines, in which users' text is only text. */
export interface CiService {
  startGroup(title: string): string;
  readonly endGroup: string;
  /** Shows a warning or an error in the log, and on its line of the source. */
  annotation(diagnostic: Diagnostic): string;
  /** Adds Markdown to the page of the run. Gives the command that must be logged for it, if there is one. */
  publishSummary(markdown: string): string | undefined;
}

export function detectCiService(env: Environment, cwd: string): CiService | undefined {
  if (env.GITHUB_ACTIONS?.toLowerCase() === 'true') return githubActions(env, cwd);
  if (env.TF_BUILD?.toLowerCase() === 'true') return azurePipelines(env, cwd);
  return undefined;
}

/** Text from a repository, made safe to print: it cannot move the cursor, nor command the CI service. */
export function inertText(text: string, env: Environment): string {
  const plain = stripVTControlCharacters(text).replace(/\r\n?/g, '\n');
  return detectCiService(env, '') ? defuse(plain) : plain;
}

/** The same for JSON, whose value must not change. A command inside one of its lines can only begin with `#`. */
export function inertJson(json: string, env: Environment): string {
  return detectCiService(env, '') ? json.replaceAll('#', '\\u0023') : json;
}
