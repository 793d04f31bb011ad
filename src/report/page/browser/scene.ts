import { isTraversal, type OutlineRow } from '../../graph/outline.js';
import type { Catalog } from './catalog.js';
import type { Store } from './state.js';

/** An isolated project with more relatives than this is drawn with the direct ones only. */
const MAX_RELATIVES = 30;

/** A project, or a folded traversal with all that it holds. */
export interface Box {
  readonly row: OutlineRow;
  readonly members: OutlineRow[];
  readonly references: Set<Box>;
}

function relatives(catalog: Catalog, row: OutlineRow): Set<OutlineRow> {
  const all = [...catalog.reach(row, 'references'), ...catalog.reach(row, 'dependants')];
  return new Set([
    row,
    ...(all.length <= MAX_RELATIVES ? all : [...catalog.references(row), ...catalog.dependants(row)]),
  ]);
}

/** For each row to draw, the row whose box holds it: its own, or the outermost folded traversal above it. */
function owners(store: Store): Map<OutlineRow, OutlineRow> {
  const { catalog, state } = store;
  if (state.isolated && state.selected) {
    return new Map([...relatives(catalog, state.selected)].map((row) => [row, row]));
  }
  const folds = new Map<OutlineRow | undefined, OutlineRow | undefined>();
  const owner = new Map<OutlineRow, OutlineRow>();
  for (const row of catalog.rows) {
    const fold = folds.get(row.parent);
    if (isTraversal(row)) folds.set(row, fold ?? (state.folded.has(row) ? row : undefined));
    else if (store.passesFilter(row)) owner.set(row, fold ?? row);
  }
  return owner;
}

/** The boxes to draw, dependencies first as far as folding allows: two folds may reference each other. */
export function sceneOf(store: Store): Box[] {
  const { catalog } = store;
  const owner = owners(store);
  const boxes = new Map<OutlineRow, Box>();
  const boxOf = new Map<OutlineRow, Box>();
  for (const { path } of [...catalog.data.projects, ...catalog.data.skipped]) {
    const member = catalog.row(path);
    const row = member && owner.get(member);
    if (!row || boxOf.has(member)) continue;
    const box = boxes.get(row) ?? { row, members: [], references: new Set() };
    box.members.push(member);
    boxes.set(row, box);
    boxOf.set(member, box);
  }
  for (const [member, box] of boxOf) {
    for (const reference of catalog.references(member)) {
      const target = boxOf.get(reference);
      if (target && target !== box) box.references.add(target);
    }
  }
  return [...boxes.values()];
}
