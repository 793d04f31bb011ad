import { basename, extname } from 'node:path';
import { displayPath } from '../diagnostics/format.js';
import type { Node } from '../graph/model.js';
import type { Task } from '../plan/task.js';
import type { Finished, Status } from '../schedule/events.js';

const PAST_TENSE: ReadonlyMap<string, string> = new Map([
  ['restore', 'restored'],
  ['build', 'built'],
  ['clean', 'cleaned'],
  ['test', 'tested'],
  ['pack', 'packed'],
  ['publish', 'published'],
]);

export function statusText(status: Status): string {
  return status === 'up-to-date' ? 'up to date' : status;
}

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

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** `a, b, c and 4 more`. */
export function shortList(names: readonly string[], limit: number): string {
  const shown = names.length > limit ? [...names.slice(0, limit), `${names.length - limit} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.slice(-1).join('')}` : shown.join('');
}
