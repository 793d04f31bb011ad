import { isTraversal } from '../../graph/outline.js';
import { count } from '../../phrases.js';
import type { Canvas } from './canvas.js';
import { button, html } from './dom.js';
import type { Sidebar } from './sidebar.js';
import type { Store } from './state.js';

const ZOOM_STEP = 1.3;
const PAN_STEP = 80;

export function searchBox(store: Store, sidebar: Sidebar): HTMLInputElement {
  const input = html('input', {
    type: 'search',
    placeholder: 'Search projects  ( / )',
    'aria-label': 'Search projects',
  });
  input.addEventListener('input', () =>
    store.update({ query: input.value.trim(), selected: undefined, isolated: false }),
  );
  input.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') store.select(sidebar.bestMatch());
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    sidebar.focus(sidebar.bestMatch());
  });
  input.addEventListener('focus', () => input.select());
  store.subscribe(({ query }) => {
    if (query !== input.value.trim()) input.value = query;
  });
  return input;
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = dark ? 'light' : 'dark';
}

function affectedFilter(store: Store): HTMLElement {
  const toggle = (): void => store.update({ affectedOnly: !store.state.affectedOnly, isolated: false });
  const filter = button({}, ['Affected only'], toggle);
  store.subscribe(({ affectedOnly }) => filter.setAttribute('aria-pressed', String(affectedOnly)));
  return filter;
}

export function toolbar(store: Store): HTMLElement {
  const { data, rows, hasAffected } = store.catalog;
  const nested = rows.filter((row) => isTraversal(row) && row.parent);
  const references = data.projects.reduce((sum, project) => sum + project.references.length, 0);
  const counts = [
    count(data.projects.length, 'project'),
    count(references, 'reference'),
    data.skipped.length > 0 && `${data.skipped.length} skipped`,
    hasAffected && `${data.projects.filter((project) => project.affected).length} affected`,
  ];
  const fold = (label: string, folded: typeof nested): HTMLElement | false =>
    nested.length > 0 && button({}, [label], () => store.update({ folded: new Set(folded), isolated: false }));
  return html('header', { id: 'toolbar' }, [
    html('h1', {}, [data.title]),
    html('span', { class: 'hint' }, [counts.filter(Boolean).join(' · ')]),
    hasAffected && affectedFilter(store),
    fold('Fold all', nested),
    fold('Unfold all', []),
    button({}, ['Light / dark'], toggleTheme),
  ]);
}

export function zoomControls(canvas: Canvas): HTMLElement {
  return html('div', { id: 'zoom' }, [
    button({ 'aria-label': 'Zoom out', title: 'Zoom out ( - )' }, ['−'], () => canvas.zoomBy(1 / ZOOM_STEP)),
    button({ 'aria-label': 'Zoom in', title: 'Zoom in ( + )' }, ['+'], () => canvas.zoomBy(ZOOM_STEP)),
    button({ title: 'Fit to the window ( 0 )' }, ['Fit'], () => canvas.fit()),
  ]);
}

/** Keys that work anywhere, unless a part of the page has a use for them. */
export function bindKeys(store: Store, canvas: Canvas, search: HTMLInputElement): void {
  const actions: Partial<Record<string, () => void>> = {
    '/': () => search.focus(),
    Escape: () => (store.state.selected ? store.select(undefined) : store.update({ query: '' })),
    '+': () => canvas.zoomBy(ZOOM_STEP),
    '=': () => canvas.zoomBy(ZOOM_STEP),
    '-': () => canvas.zoomBy(1 / ZOOM_STEP),
    '0': () => canvas.fit(),
    ArrowLeft: () => canvas.panBy(PAN_STEP, 0),
    ArrowRight: () => canvas.panBy(-PAN_STEP, 0),
    ArrowUp: () => canvas.panBy(0, PAN_STEP),
    ArrowDown: () => canvas.panBy(0, -PAN_STEP),
  };
  document.addEventListener('keydown', (event) => {
    const action = actions[event.key];
    const typing = event.target === search && event.key !== 'Escape';
    if (!action || typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
