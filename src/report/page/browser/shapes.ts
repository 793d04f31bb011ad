import type { Point } from '@dagrejs/dagre';
import { isTraversal, type OutlineRow } from '../../graph/outline.js';
import { count } from '../../phrases.js';
import type { Catalog } from './catalog.js';
import { classes, svg } from './dom.js';
import type { Link, Place, Size } from './layout.js';
import type { Box } from './scene.js';

const NAME_FONT = '600 13px system-ui, sans-serif';
const NOTE_FONT = '11px system-ui, sans-serif';
const PADDING = 14;
const TEXT_HEIGHT = 42;
const MAX_NAME = 48;
const MAX_NOTE = 36;
/** A fold shows a small square for each project in it. */
const TILES = { pitch: 10, size: 8, perRow: 10, max: 200 };

const ruler = document.createElement('canvas').getContext('2d');

function textWidth(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = font;
  return ruler.measureText(text).width;
}

function captions({ row, members }: Box, catalog: Catalog): { name: string; note: string } {
  const { project, skip } = row;
  const name = catalog.name(row);
  const frameworks = project?.frameworks ?? [];
  const targets = frameworks.length > 2 ? count(frameworks.length, 'framework') : frameworks.join(', ');
  let note = project?.kind === 'command' ? 'command' : targets;
  if (isTraversal(row)) note = count(members.length, 'project');
  else if (skip && !project) note = `Skipped: ${skip.reason}`;
  return {
    // Names in one repository tend to differ at the end.
    name: name.length > MAX_NAME ? `…${name.slice(1 - MAX_NAME)}` : name,
    note: note.length > MAX_NOTE ? `${note.slice(0, MAX_NOTE - 1)}…` : note,
  };
}

export function sizeOf(box: Box, catalog: Catalog): Size {
  const { name, note } = captions(box, catalog);
  const width = Math.ceil(Math.max(textWidth(name, NAME_FONT) + 10, textWidth(note, NOTE_FONT))) + 2 * PADDING;
  if (!isTraversal(box.row)) return { width, height: TEXT_HEIGHT };
  const rows = Math.ceil(Math.min(box.members.length, TILES.max) / TILES.perRow);
  return {
    width: Math.max(width, TILES.perRow * TILES.pitch + 2 * PADDING),
    height: TEXT_HEIGHT + rows * TILES.pitch + 10,
  };
}

/** The classes that say what a project is, the same in the graph and in the list. */
export function marksOf(row: OutlineRow): string {
  return classes(
    isTraversal(row) && 'fold',
    row.skip && !row.project && 'skipped',
    row.project?.affected && 'affected',
  );
}

function tiles({ members }: Box, catalog: Catalog): SVGElement[] {
  return members.slice(0, TILES.max).map((member, index) =>
    svg('rect', {
      class: classes('tile', marksOf(member), catalog.status(member) === 'failed' && 'failed'),
      x: PADDING + (index % TILES.perRow) * TILES.pitch,
      y: TEXT_HEIGHT + Math.floor(index / TILES.perRow) * TILES.pitch,
      width: TILES.size,
      height: TILES.size,
      rx: 2,
    }),
  );
}

export function boxShape(box: Box, { x, y, width, height }: Place, catalog: Catalog): SVGGElement {
  const { row } = box;
  const { name, note } = captions(box, catalog);
  const status = isTraversal(row) ? undefined : catalog.status(row);
  const attributes = {
    class: classes('box', marksOf(row)),
    transform: `translate(${x} ${y})`,
    style: `--hue: ${catalog.color(row)}`,
    'data-path': row.path,
  };
  return svg('g', attributes, [
    svg('title', {}, [[row.path, row.skip?.reason].filter(Boolean).join('\n')]),
    svg('rect', { class: 'card', width, height, rx: 7 }),
    svg('rect', { class: 'stripe', x: 5, y: 8, width: 3, height: TEXT_HEIGHT - 16, rx: 1.5 }),
    svg('text', { x: PADDING, y: note ? 18 : 26, style: `font: ${NAME_FONT}` }, [name]),
    svg('text', { class: 'note', x: PADDING, y: 33, style: `font: ${NOTE_FONT}` }, [note]),
    status && svg('circle', { class: `dot ${status}`, cx: width - 11, cy: 13, r: 3.5 }),
    ...(isTraversal(row) ? tiles(box, catalog) : []),
  ]);
}

/** Level at both ends, so that pieces join smoothly. */
function curve(from: Point | undefined, to: Point): string {
  if (!from) return `M${to.x} ${to.y}`;
  const middle = (from.x + to.x) / 2;
  return `C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`;
}

export function linkShape({ points }: Link): SVGPathElement {
  return svg('path', { class: 'link', d: points.map((point, index) => curve(points[index - 1], point)).join('') });
}

/** One for each kind of link: not every browser lets a marker take the colour of its line. */
export function arrowHeads(): SVGDefsElement {
  const geometry = { markerUnits: 'userSpaceOnUse', markerWidth: 8, markerHeight: 8, refX: 7, refY: 4, orient: 'auto' };
  const heads = ['plain', 'reference', 'dependant'].map((kind) =>
    svg('marker', { id: `arrow-${kind}`, ...geometry }, [svg('path', { d: 'M0 0.5L7 4L0 7.5z' })]),
  );
  return svg('defs', {}, heads);
}
