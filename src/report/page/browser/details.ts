import type { PastTask } from '../../../schedule/events.js';
import type { OutlineRow } from '../../graph/outline.js';
import { formatDuration, statusText } from '../../phrases.js';
import { button, type Child, fill, html } from './dom.js';
import type { Store } from './state.js';

function section(title: string, children: readonly Child[], kind?: string): HTMLElement {
  return html('section', { class: kind, 'aria-label': title }, [html('h3', {}, [title]), ...children]);
}

function list(items: readonly (readonly Child[])[]): HTMLElement {
  const entries = items.map((children) => html('li', {}, children));
  return html('ul', {}, entries);
}

function relatives(store: Store, row: OutlineRow, direction: 'references' | 'dependants'): HTMLElement {
  const { catalog } = store;
  const direct = catalog[direction](row);
  const indirect = catalog.reach(row, direction).size - direct.length;
  const link = (to: OutlineRow): Child[] => [
    button({ class: 'text', title: to.path }, [catalog.name(to)], () => store.select(to)),
  ];
  const children = [
    direct.length ? list(direct.map(link)) : html('p', { class: 'hint' }, ['None']),
    indirect > 0 && html('p', { class: 'hint' }, [`and ${indirect} more through these`]),
  ];
  return section(direction === 'references' ? 'References' : 'Dependants', children, direction);
}

function taskLine({ verb, framework, status, reason, ms, critical }: PastTask): Child[] {
  return [
    html('span', { class: `dot ${status}` }),
    ` ${[verb, framework].filter(Boolean).join(' ')}: ${statusText(status)}, ${formatDuration(ms)}`,
    html('p', { class: 'hint' }, [reason, critical && ' (on the critical path)']),
  ];
}

function content(store: Store, row: OutlineRow): Child[] {
  const { catalog, state } = store;
  const { project, skip, parent } = row;
  const tasks = catalog.tasks(row);
  const frameworks = project?.frameworks.map((framework) => html('span', { class: 'tag' }, [framework])) ?? [];
  const isolate = (): void => store.update({ isolated: !state.isolated });
  return [
    html('header', {}, [
      html('h2', {}, [catalog.name(row)]),
      button({ class: 'text', 'aria-label': 'Close' }, ['×'], () => store.select(undefined)),
    ]),
    html('p', { class: 'hint' }, [row.path]),
    html('p', { class: 'tags' }, frameworks),
    project && button({ 'aria-pressed': String(state.isolated) }, ['Show only related'], isolate),
    skip &&
      section('Skipped', [
        html('p', {}, [skip.reason]),
        project && html('p', { class: 'hint' }, ['It is built all the same, because another project needs it.']),
      ]),
    project?.affected && section('Affected', [list(project.affected.map((link) => [link]))], 'affected'),
    project && relatives(store, row, 'references'),
    project && relatives(store, row, 'dependants'),
    tasks.length > 0 && section('Last run', [list(tasks.map(taskLine))]),
    parent && section('Listed by', [html('p', {}, [parent.path])]),
  ];
}

/** All that is known about the selected project. */
export function details(store: Store): HTMLElement {
  const panel = html('aside', { id: 'details', 'aria-label': 'Selected project', tabindex: -1 });
  store.subscribe(({ selected }) => {
    const hadFocus = panel.contains(document.activeElement);
    panel.hidden = !selected;
    fill(panel, selected ? content(store, selected) : []);
    if (hadFocus) panel.focus();
  });
  return panel;
}
