import { isTraversal, type OutlineRow } from '../../graph/outline.js';
import { classes, fill, html } from './dom.js';
import { marksOf } from './shapes.js';
import type { Store } from './state.js';

const MAX_INDENT = 8;

/** While searching, folds are ignored, and only traversals that hold a match are shown. */
function visibleRows(store: Store): OutlineRow[] {
  const { catalog, state } = store;
  const wanted = new Set<OutlineRow | undefined>();
  for (const row of catalog.rows.toReversed()) {
    if (isTraversal(row) ? wanted.has(row) : store.matches(row) && store.passesFilter(row)) {
      wanted.add(row).add(row.parent);
    }
  }
  const open = new Set<OutlineRow | undefined>([undefined]);
  return catalog.rows.filter((row) => {
    if (!wanted.has(row) || !open.has(row.parent)) return false;
    if (state.query || !state.folded.has(row)) open.add(row);
    return true;
  });
}

/** The traversals and their projects as a tree, which is also the way through the graph by keyboard. */
export class Sidebar {
  readonly element = html('div', { id: 'projects', role: 'tree', 'aria-label': 'Projects' });
  private items = new Map<OutlineRow, HTMLElement>();
  /** The one item that Tab stops at. */
  private current: OutlineRow | undefined;

  constructor(private readonly store: Store) {
    this.element.addEventListener('keydown', (event) => this.onKey(event));
    store.subscribe(() => this.render());
  }

  /** The match that a search most likely means: the one with the shortest name. */
  bestMatch(): OutlineRow | undefined {
    const { catalog, state } = this.store;
    const query = state.query.toLowerCase();
    const distance = (row: OutlineRow): number => {
      const name = catalog.name(row).toLowerCase();
      return name.includes(query) ? name.length : Number.MAX_SAFE_INTEGER;
    };
    return [...this.items.keys()].filter((row) => !isTraversal(row)).sort((a, b) => distance(a) - distance(b))[0];
  }

  focus(row: OutlineRow | undefined): void {
    const item = row && this.items.get(row);
    if (!item) return;
    this.element.querySelector('[tabindex="0"]')?.setAttribute('tabindex', '-1');
    this.current = row;
    item.tabIndex = 0;
    item.focus();
  }

  private render(): void {
    const hadFocus = this.element.contains(document.activeElement);
    const rows = visibleRows(this.store);
    if (!this.current || !rows.includes(this.current)) this.current = rows[0];
    this.items = new Map(rows.map((row) => [row, this.item(row)]));
    fill(
      this.element,
      rows.length ? [...this.items.values()] : [html('p', { class: 'hint' }, ['No project matches.'])],
    );
    if (hadFocus) this.focus(this.current);
  }

  private item(row: OutlineRow): HTMLElement {
    const { catalog, state } = this.store;
    const traversal = isTraversal(row);
    const status = traversal ? undefined : catalog.status(row);
    const tag = row.project?.affected ? 'affected' : row.skip && !row.project && 'skipped';
    const attributes = {
      role: 'treeitem',
      class: classes('item', marksOf(row)),
      tabindex: row === this.current ? 0 : -1,
      title: row.path,
      style: `--depth: ${Math.min(row.depth, MAX_INDENT)}; --hue: ${catalog.color(row)}`,
      'aria-level': row.depth + 1,
      'aria-selected': String(row === state.selected),
      'aria-expanded': traversal ? String(state.query !== '' || !state.folded.has(row)) : undefined,
    };
    const item = html('div', attributes, [
      html('span', { class: 'name' }, [catalog.name(row)]),
      traversal && html('span', { class: 'size' }, [String(catalog.size(row))]),
      tag && html('span', { class: `tag ${tag}` }, [tag]),
      status && html('span', { class: `dot ${status}`, title: status }),
    ]);
    item.addEventListener('click', () => {
      this.current = row;
      this.store.activate(row);
    });
    return item;
  }

  private onKey(event: KeyboardEvent): void {
    const { current, store } = this;
    if (!current) return;
    const rows = [...this.items.keys()];
    const at = rows.indexOf(current);
    const open = isTraversal(current) && !store.state.folded.has(current);
    const actions: Partial<Record<string, () => void>> = {
      ArrowDown: () => this.focus(rows[at + 1]),
      ArrowUp: () => this.focus(rows[at - 1]),
      Home: () => this.focus(rows[0]),
      End: () => this.focus(rows.at(-1)),
      ArrowLeft: () => (open ? store.toggleFold(current) : this.focus(current.parent)),
      ArrowRight: () => (store.state.folded.has(current) ? store.toggleFold(current) : this.focus(current.children[0])),
      Enter: () => store.activate(current),
      ' ': () => store.activate(current),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
