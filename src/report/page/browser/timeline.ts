import type { PastTask } from '../../../schedule/events.js';
import { isTraversal, type OutlineRow } from '../../graph/outline.js';
import { count, formatDuration, statusText } from '../../phrases.js';
import { STATUS_PRECEDENCE } from '../../tally.js';
import { button, classes, html } from './dom.js';
import type { Store } from './state.js';

const TICKS = 8;

function projectOf(store: Store, task: PastTask): OutlineRow | undefined {
  const row = store.catalog.row(task.project);
  return row && !isTraversal(row) ? row : undefined;
}

function labelOf(store: Store, task: PastTask): string {
  if (task.verb === 'restore') return task.verb;
  const row = projectOf(store, task);
  const framework = task.framework && (row?.project?.frameworks.length ?? 0) > 1 ? ` (${task.framework})` : '';
  const name = (row ? store.catalog.name(row) : task.project) + framework;
  return task.verb === 'build' ? name : `${task.verb} ${name}`;
}

function taskButton(store: Store, task: PastTask, attributes: Record<string, string>, text: string): HTMLElement {
  const { project, framework, verb, status, ms, reason } = task;
  const subject = [verb, project, framework].filter(Boolean).join(' ');
  const title = `${subject}\n${statusText(status)}, ${formatDuration(ms)}\n${reason}`;
  return button({ ...attributes, title, 'data-path': project }, [text], () => store.select(projectOf(store, task)));
}

/** Ticks at 1, 2 or 5 times a power of ten. */
function axis(totalMs: number): HTMLElement {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, totalMs / TICKS)));
  const step = [1, 2, 5].map((factor) => factor * power).find((ms) => ms * TICKS >= totalMs) ?? 10 * power;
  const ticks = Array.from({ length: Math.ceil(totalMs / step) }, (_, index) =>
    html('span', { style: `left: ${(100 * index * step) / totalMs}%` }, [index ? formatDuration(index * step) : '0']),
  );
  return html('div', { class: 'axis' }, ticks);
}

/** One row for each slot. The bars are too many for Tab: the critical path and the list of projects are its way in. */
function lanes(store: Store, tasks: readonly PastTask[], totalMs: number): HTMLElement {
  const bars = tasks.map((task) => {
    const style = `left: ${(100 * task.start) / totalMs}%; width: ${(100 * task.ms) / totalMs}%; --lane: ${task.lane}`;
    const attributes = { class: classes('bar', task.status, task.critical && 'critical'), style, tabindex: '-1' };
    return taskButton(store, task, attributes, task.ms / totalMs > 0.02 ? labelOf(store, task) : '');
  });
  store.subscribe(({ selected }) => {
    for (const bar of bars) bar.classList.toggle('selected', bar.dataset.path === selected?.path);
  });
  const slots = tasks.reduce((max, { lane }) => Math.max(max, lane + 1), 0);
  return html('div', { class: 'lanes' }, [html('div', { style: `--slots: ${slots}` }, bars)]);
}

function criticalPath(store: Store, tasks: readonly PastTask[]): HTMLElement {
  const links = tasks
    .filter(({ critical }) => critical)
    .sort((a, b) => a.start - b.start)
    .map((task) => taskButton(store, task, { class: 'text' }, `${labelOf(store, task)} ${formatDuration(task.ms)}`));
  return html('nav', { class: 'chain', 'aria-label': 'Critical path' }, [html('b', {}, ['Critical path']), ...links]);
}

function legend(tasks: readonly PastTask[]): HTMLElement[] {
  return STATUS_PRECEDENCE.flatMap((status) => {
    const amount = tasks.filter((task) => task.status === status).length;
    const dot = html('span', { class: `dot ${status}` });
    return amount ? [html('span', { class: 'key' }, [dot, `${amount} ${statusText(status)}`])] : [];
  });
}

/** The last run, with the chain of tasks that decided its length. */
export function timeline(store: Store): HTMLElement {
  const tasks = store.catalog.data.lastRun;
  if (tasks.length === 0) {
    return html('p', { id: 'timeline', class: 'hint' }, [
      'No run yet. After a build, a new page shows its timeline here.',
    ]);
  }
  const totalMs = tasks.reduce((max, { start, ms }) => Math.max(max, start + ms), 1);
  const worked = tasks.filter(({ status }) => !['up-to-date', 'blocked'].includes(status));
  const heading = html('b', {}, [`Last run: ${count(tasks.length, 'task')} in ${formatDuration(totalMs)}`]);
  return html('details', { id: 'timeline', open: '' }, [
    html('summary', {}, [heading, ...legend(tasks)]),
    ...(worked.length ? [axis(totalMs), lanes(store, worked, totalMs), criticalPath(store, worked)] : []),
  ]);
}
