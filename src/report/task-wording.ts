import { basename, extname } from 'node:path';
import { displayPath } from '../diagnostics/format.js';
import type { Node } from '../graph/model.js';
import type { Task } from '../plan/task.js';
import type { Finished } from '../schedule/events.js';
import { statusText } from './phrases.js';

const PAST_TENSE: ReadonlyMap<string, string> = new Map([
  ['restore', 'restored'],
  ['build', 'built'],
  ['clean', 'cleaned'],
  ['test', 'tested'],
  ['pack', 'packed'],
  ['publish', 'published'],
]);

/** The framework is named only where it tells two tasks of a project apart. */
function frameworkSuffix({ node }: Task): string {
  return node.kind === 'project' && node.framework && node.frameworks.length > 1 ? ` (${node.framework})` : '';
}

export function taskPath(task: Task, cwd: string): string {
  return displayPath(task.node.path, cwd) + frameworkSuffix(task);
}

/** A command's path is its folder, and a traversal's name says little without its extension. */
export function shortName(path: string, kind: Node['kind']): string {
  return basename(path, kind === 'project' ? extname(path) : '');
}

/** For where space is short: `App (net8.0)`. */
export function taskName(task: Task): string {
  return shortName(task.node.path, task.node.kind) + frameworkSuffix(task);
}

/** What became of a task, in a word or two, and whether those name its verb. */
export function outcomeText({ task, outcome }: Finished, dryRun: boolean): { text: string; namesVerb: boolean } {
  const past = PAST_TENSE.get(task.verb);
  if (outcome.status === 'ran') {
    const text = dryRun ? `would ${past ? task.verb : 'run'}` : (past ?? 'ran');
    return { text, namesVerb: past !== undefined };
  }
  const namesVerb = task.verb === 'build';
  if (dryRun && outcome.status === 'cached') return { text: 'would take from the cache', namesVerb };
  if (dryRun && outcome.status === 'refreshed') return { text: 'would refresh', namesVerb };
  return { text: statusText(outcome.status), namesVerb };
}
