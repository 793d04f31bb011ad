import type { GraphView } from './model.js';
import { outline, type OutlineRow } from './outline.js';

const AFFECTED_FILL = '#fde68a';

interface Box {
  readonly path: string;
  readonly lines: readonly string[];
  readonly style: 'affected' | 'skipped' | undefined;
}

function boxOf({ path, project, skip }: OutlineRow): Box[] {
  if (project) return [{ path, lines: [project.name], style: project.affected ? 'affected' : undefined }];
  return skip ? [{ path, lines: [skip.name, `skipped: ${skip.reason}`], style: 'skipped' }] : [];
}

function edgesOf(view: GraphView): (readonly [string, string])[] {
  return view.projects.flatMap(({ path, references }) => references.map((reference) => [path, reference] as const));
}

function dotString(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/\r?\n/g, '\\n')}"`;
}

const DOT_STYLES = {
  affected: `, style="rounded,filled", fillcolor="${AFFECTED_FILL}"`,
  skipped: ', style="rounded,dashed", color=gray50, fontcolor=gray40',
};

/** For Graphviz. An arrow goes from a project to one that it references. */
export function dotFormat(view: GraphView): string {
  const nodes = outline(view)
    .flatMap(boxOf)
    .map(({ path, lines, style }) => {
      // Graphviz reads entities even in a plain label.
      const label = dotString(lines.join('\n').replaceAll('&', '&amp;'));
      return `  ${dotString(path)} [label=${label}${style ? DOT_STYLES[style] : ''}];`;
    });
  return [
    `digraph ${dotString(view.entry)} {`,
    '  rankdir=LR;',
    '  node [shape=box, style=rounded, fontname="sans-serif"];',
    ...nodes,
    ...edgesOf(view).map(([from, to]) => `  ${dotString(from)} -> ${dotString(to)};`),
    '}\n',
  ].join('\n');
}

/** Mermaid reads HTML, Markdown, icons and formulas in a label, so nearly all punctuation becomes an entity. */
function mermaidText(text: string): string {
  return text.replace(/[^\p{L}\p{N} ./,-]|^-|(?<=^\d+)\./gu, (character) => `#${character.codePointAt(0)};`);
}

export function mermaidFormat(view: GraphView): string {
  const boxes = outline(view).flatMap(boxOf);
  const ids = new Map(boxes.map(({ path }, index) => [path, `p${index}`]));
  const nodes = boxes.map(({ path, lines, style }) => {
    return `  ${ids.get(path)}["${lines.map(mermaidText).join('<br>')}"]${style ? `:::${style}` : ''}`;
  });
  return [
    'flowchart LR',
    ...nodes,
    ...edgesOf(view).map(([from, to]) => `  ${ids.get(from)} --> ${ids.get(to)}`),
    `  classDef affected fill:${AFFECTED_FILL},color:#000`,
    '  classDef skipped stroke-dasharray:4,fill:none\n',
  ].join('\n');
}
