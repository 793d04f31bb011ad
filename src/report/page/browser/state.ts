import { isTraversal, type OutlineRow } from '../../graph/outline.js';
import type { Catalog } from './catalog.js';

/** A graph with more projects than this opens folded, to about the second number of boxes. */
const MAX_UNFOLDED = 120;
const FOLDED_BOXES = 40;

export interface State {
  readonly query: string;
  readonly selected: OutlineRow | undefined;
  readonly folded: ReadonlySet<OutlineRow>;
  /** Whether only the selected project and its relatives are drawn. */
  readonly isolated: boolean;
  readonly affectedOnly: boolean;
}

function initialFolds({ rows, data }: Catalog): Set<OutlineRow> {
  const folded = new Set<OutlineRow>();
  if (data.projects.length <= MAX_UNFOLDED) return folded;
  let boxes = 1;
  for (const row of rows.filter(isTraversal).sort((a, b) => a.depth - b.depth)) {
    const fits = boxes - 1 + row.children.length <= FOLDED_BOXES;
    if (row.parent && (!fits || folded.has(row.parent))) folded.add(row);
    else boxes += row.children.length - 1;
  }
  return folded;
}

/** What the reader has chosen. The parts of the page change it here, and redraw when told. */
export class Store {
  state: State;
  private readonly listeners: ((state: State) => void)[] = [];

  constructor(readonly catalog: Catalog) {
    const folded = initialFolds(catalog);
    this.state = { query: '', selected: undefined, folded, isolated: false, affectedOnly: false };
  }

  /** Calls `listener` now, and after each change. */
  subscribe(listener: (state: State) => void): void {
    this.listeners.push(listener);
    listener(this.state);
  }

  update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener(this.state);
  }

  /** In a large graph a project's relatives are scattered or folded away, so they are drawn alone. */
  select(selected: OutlineRow | undefined): void {
    const { isolated, folded, affectedOnly } = this.state;
    let hidden = affectedOnly && !selected?.project?.affected;
    for (let row = selected?.parent; row; row = row.parent) hidden ||= folded.has(row);
    const large = this.catalog.data.projects.length > MAX_UNFOLDED;
    this.update({ selected, isolated: selected !== undefined && (isolated || hidden || large) });
  }

  toggleFold(row: OutlineRow): void {
    const folded = new Set(this.state.folded);
    if (!folded.delete(row)) folded.add(row);
    this.update({ folded, isolated: false });
  }

  /** A click on a row, wherever it is shown. */
  activate(row: OutlineRow): void {
    if (isTraversal(row)) this.toggleFold(row);
    else this.select(row);
  }

  /** Whether every word of the search is in the row's path. */
  matches(row: OutlineRow): boolean {
    const path = row.path.toLowerCase();
    const words = this.state.query.toLowerCase().split(/\s+/);
    return words.every((word) => path.includes(word));
  }

  passesFilter(row: OutlineRow): boolean {
    return !this.state.affectedOnly || row.project?.affected !== undefined;
  }
}
