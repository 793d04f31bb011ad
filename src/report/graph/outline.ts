import type { GraphView, ViewProject, ViewSkip } from './model.js';

/** One line of the graph as a tree of traversals. A skipped project that another one references has both parts. */
export interface OutlineRow {
  readonly path: string;
  readonly parent?: OutlineRow;
  readonly depth: number;
  readonly children: OutlineRow[];
  readonly project?: ViewProject;
  readonly skip?: ViewSkip;
}

export function isTraversal(row: OutlineRow): boolean {
  return !row.project && !row.skip;
}

/** The rows from top to bottom, each traversal before what it lists. */
export function outline(view: GraphView): OutlineRow[] {
  const roots: OutlineRow[] = [];
  const traversals = new Map<string | undefined, OutlineRow>();
  const add = (under: string | undefined, content: Pick<OutlineRow, 'path' | 'project' | 'skip'>): OutlineRow => {
    const parent = traversals.get(under);
    const row = { ...content, parent, depth: parent ? parent.depth + 1 : 0, children: [] };
    (parent?.children ?? roots).push(row);
    return row;
  };

  const skips = new Map(view.skipped.map((skip) => [skip.path, skip]));
  for (const { path, parent } of view.traversals) traversals.set(path, add(parent, { path }));
  for (const project of view.projects) {
    const skip = skips.get(project.path);
    add(project.traversal ?? skip?.traversal, { path: project.path, project, skip });
    skips.delete(project.path);
  }
  for (const skip of skips.values()) add(skip.traversal, { path: skip.path, skip });

  const collator = new Intl.Collator('en', { numeric: true });
  const lastFirst = (a: OutlineRow, b: OutlineRow): number =>
    Number(isTraversal(a)) - Number(isTraversal(b)) || collator.compare(b.path, a.path);
  const rows: OutlineRow[] = [];
  const stack = roots.sort(lastFirst);
  for (let row = stack.pop(); row; row = stack.pop()) {
    rows.push(row);
    for (const child of row.children.sort(lastFirst)) stack.push(child);
    row.children.reverse();
  }
  return rows;
}
