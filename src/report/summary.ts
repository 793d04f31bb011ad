import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { displayLocation, displayPath } from '../diagnostics/format.js';
import { groupBy } from '../platform/collections.js';
import type { Finished, RunResult, Status, TestCase } from '../schedule/events.js';
import { isIdle } from '../schedule/outcomes.js';
import { count, formatDuration, shortList, statusText } from './phrases.js';
import { countTests, isProjectTask, outranks } from './tally.js';
import { taskName, taskPath } from './task-wording.js';

const COUNT_ORDER: readonly Status[] = ['ran', 'cached', 'refreshed', 'up-to-date', 'skipped', 'failed', 'blocked'];
const WOULD: Partial<Record<Status, string>> = {
  ran: 'would run',
  cached: 'would come from the cache',
  refreshed: 'would be refreshed',
};
const MAX_CHAIN_LINKS = 5;
const MAX_BLOCKED_NAMES = 5;
const MAX_MESSAGE_LINES = 20;

export interface Failure {
  readonly title: string;
  readonly lines: readonly string[];
  /** Of a test: the same as a diagnostic, for a CI service to show in the source. */
  readonly annotation?: Diagnostic;
}

/** The closing lines of a run, in the order shown. */
export interface Summary {
  readonly details: readonly string[];
  readonly verdict: string;
  readonly counts: string;
  readonly failures: readonly Failure[];
}

function verdictOf({ exitCode, dryRun, finished, ms }: RunResult): string {
  if (exitCode === 130) return `Interrupted after ${formatDuration(ms)}`;
  if (exitCode !== 0) return `Failed in ${formatDuration(ms)}`;
  if (isIdle(finished)) return 'Nothing to do';
  return dryRun ? 'Dry run' : `Succeeded in ${formatDuration(ms)}`;
}

function projectCounts({ finished, skipped, dryRun }: RunResult): string {
  const statuses = new Map<string, Status>(skipped.map(({ path }) => [path, 'skipped']));
  for (const { task, outcome } of finished) {
    if (isProjectTask(task) && outranks(outcome.status, statuses.get(task.node.path))) {
      statuses.set(task.node.path, outcome.status);
    }
  }
  const all = [...statuses.values()];
  return COUNT_ORDER.map((status) => ({ status, amount: all.filter((each) => each === status).length }))
    .filter(({ amount }) => amount > 0)
    .map(({ status, amount }, index) => {
      const words = (dryRun ? WOULD[status] : undefined) ?? statusText(status);
      return `${index === 0 ? count(amount, 'project') : amount} ${words}`;
    })
    .join(', ');
}

function countsOf(result: RunResult, shown: readonly Diagnostic[]): string {
  const diagnostics = (['error', 'warning'] as const).flatMap((severity) => {
    const amount = shown.filter((diagnostic) => diagnostic.severity === severity).length;
    return amount ? [count(amount, severity)] : [];
  });
  return [projectCounts(result), diagnostics.join(', ')].filter(Boolean).join('; ');
}

/** A long chain is shown by its slowest links, with the gaps marked. */
function chainLines({ criticalPath, dryRun, exitCode }: RunResult): string[] {
  const chain = criticalPath.filter(({ outcome }) => outcome.status === 'ran');
  if (dryRun || exitCode !== 0 || chain.length < 2) return [];
  const slowest = new Set(chain.toSorted((a, b) => b.ms - a.ms).slice(0, MAX_CHAIN_LINKS));
  const links = chain
    .map((link) => (slowest.has(link) ? `${linkName(link)} ${formatDuration(link.ms)}` : '...'))
    .filter((text, index, all) => text !== '...' || all[index - 1] !== '...');
  return [`Slowest chain: ${links.join(' > ')}`];
}

function linkName({ task }: Finished): string {
  if (task.verb === 'restore') return task.verb;
  return task.verb === 'build' ? taskName(task) : `${task.verb} ${taskName(task)}`;
}

function testLines({ finished }: RunResult): string[] {
  if (!finished.some(({ outcome }) => outcome.tests)) {
    // A bare "Nothing to do" would read as if the tests had passed.
    const asked = finished.filter(({ task }) => task.verb === 'test');
    const none = asked.length > 0 && asked.every(({ outcome }) => outcome.status === 'skipped');
    return none ? ['No tests ran: none of these projects is a test project.'] : [];
  }
  const { passed, failed, skipped } = countTests(finished);
  return [`Tests: ${passed} passed, ${failed} failed, ${skipped} skipped.`];
}

function testFailure(test: TestCase, { task }: Finished, cwd: string): Failure {
  const { name, className, file, line } = test;
  const title = `Failed test ${name.startsWith(className) ? name : `${className}.${name}`}`;
  const message = test.message?.trim().split(/\r?\n/) ?? [];
  const more = message.length - MAX_MESSAGE_LINES;
  const shown = more > 0 ? [...message.slice(0, MAX_MESSAGE_LINES), `(${count(more, 'more line')})`] : message;
  const place = file
    ? `at ${displayLocation(file, cwd)}${line ? `:${line}` : ''}`
    : test.stackTrace?.trim().split('\n')[0];
  return {
    title: `${title} in ${taskPath(task, cwd)}`,
    lines: [...shown, ...(place ? [place] : [])].map((text) => `  ${text}`),
    annotation: { severity: 'error', code: '', message: [title, ...shown].join('\n'), file, line },
  };
}

/** The errors themselves were shown as they came, and are not shown twice. */
function causeOf(tasks: readonly Finished[], cwd: string): string {
  const first = tasks.flatMap(({ outcome }) => outcome.diagnostics).find(({ severity }) => severity === 'error');
  if (first?.file && first.line) return `; the first error is at ${displayLocation(first.file, cwd)}:${first.line}`;
  const { failed } = countTests(tasks);
  return failed ? `; ${count(failed, 'test')} failed` : '';
}

/** A project that was built, and then lost only a later phase, need not depend on the failure. So it is named apart. */
function blockedLines(failed: readonly Finished[], victims: readonly Finished[], cwd: string): string[] {
  const verbs = new Set(failed.map(({ task }) => task.verb));
  const byPath = groupBy(victims, ({ task }) => task.node.path);
  for (const { task } of failed) byPath.delete(task.node.path);
  const phrases = groupBy([...byPath], ([, own]) => {
    const wholly = verbs.has('restore') || own.some(({ task }) => verbs.has(task.verb));
    return wholly ? 'It blocked' : `It blocked only the ${own[0]?.task.verb ?? ''} of`;
  });
  return [...phrases].map(([phrase, projects]) => {
    const names = projects.map(([path]) => displayPath(path, cwd));
    return `  ${phrase} ${shortList(names, MAX_BLOCKED_NAMES)}.`;
  });
}

function rootFailures({ finished, exitCode }: RunResult, cwd: string): Failure[] {
  const failed = finished.filter(({ outcome }) => outcome.status === 'failed');
  const blocked = finished.filter(({ task, outcome }) => outcome.blockedBy && isProjectTask(task));
  const blockedBy = groupBy(blocked, ({ outcome }) => outcome.blockedBy?.id ?? '');
  const excuse = exitCode === 0 ? ' ContinueOnError excuses it.' : '';
  const roots = groupBy(failed, ({ task }) => `${displayPath(task.node.path, cwd)} (${task.verb})`);
  return [...roots].map(([name, tasks]) => {
    const victims = tasks.flatMap(({ task }) => blockedBy.get(task.id) ?? []);
    return {
      title: `Failed: ${name}${causeOf(tasks, cwd)}.${excuse}`,
      lines: blockedLines(tasks, victims, cwd),
    };
  });
}

/** `shown` is the warnings and errors that the log showed, each once. */
export function summarize(result: RunResult, shown: readonly Diagnostic[], cwd: string): Summary {
  const failedTests = result.finished.flatMap((each) =>
    (each.outcome.tests ?? []).filter((test) => test.outcome === 'failed').map((test) => testFailure(test, each, cwd)),
  );
  return {
    details: [...chainLines(result), ...testLines(result)],
    verdict: verdictOf(result),
    counts: countsOf(result, shown),
    failures: [...failedTests, ...rootFailures(result, cwd)],
  };
}
