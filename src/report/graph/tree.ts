import type { GraphView } from './model.js';
import { outline, type OutlineRow } from './outline.js';

function describe({ path, project, skip }: OutlineRow, names: ReadonlyMap<string, string>): string {
  const references = project?.references.map((reference) => names.get(reference)).join(', ');
  const parts = [
    path,
    project?.kind === 'command' && '(command)',
    project?.affected && '(affected)',
    skip && `(skipped${project ? ', but referenced' : ''}: ${skip.reason})`,
    references && `-> ${references}`,
  ];
  return parts
    .filter(Boolean)
    .join(' ')
    .replace(/\p{Cc}+/gu, ' ');
}

/** The traversals as a tree, and after each project the names of those that it references. */
export function treeFormat(view: GraphView): string {
  const names = new Map(view.projects.map(({ path, name }) => [path, name]));
  const indents = new Map<OutlineRow, string>();
  const lines = outline(view).map((row) => {
    if (!row.parent) return `${describe(row, names)}\n`;
    const indent = indents.get(row.parent) ?? '';
    const last = row.parent.children.at(-1) === row;
    indents.set(row, indent + (last ? '    ' : '│   '));
    return `${indent}${last ? '└── ' : '├── '}${describe(row, names)}\n`;
  });
  return lines.join('');
}
