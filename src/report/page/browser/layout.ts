import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { Box } from './scene.js';

const GAP = 14;
const RANK_GAP = 64;
/** Routing edges around boxes takes seconds beyond this many, and no one could follow them. */
const MAX_ROUTED_EDGES = 220;
const MAX_ROUTED_HEIGHT = 1400;
const MAX_ORDERED_BOXES = 1200;
const ASPECT = 1.5;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are of the top left corner. */
export interface Place extends Size, Point {}

export interface Link {
  readonly from: Box;
  readonly to: Box;
  readonly points: readonly Point[];
}

/** A project is to the left of those that it references. */
export interface Layout extends Size {
  readonly places: ReadonlyMap<Box, Place>;
  readonly links: readonly Link[];
  /** Whether the links run straight, behind other boxes. */
  readonly dense: boolean;
}

type Sizes = (box: Box) => Size;
type Edge = readonly [Box, Box];
type Dagre = Graph<GraphLabel, NodeLabel, EdgeLabel>;

function runDagre(boxes: readonly Box[], edges: readonly Edge[], sizeOf: Sizes, quick: boolean): Dagre {
  const graph: Dagre = new Graph();
  const ranker = quick ? 'tight-tree' : 'network-simplex';
  graph.setGraph({ rankdir: 'LR', nodesep: GAP, edgesep: 6, ranksep: RANK_GAP, ranker });
  for (const box of boxes) graph.setNode(idOf(box), { ...sizeOf(box) });
  for (const [from, to] of edges) graph.setEdge(idOf(from), idOf(to), {});
  layout(graph);
  return graph;
}

/** The library keeps its nodes in plain objects, where a folder called `constructor` would not be safe. */
function idOf(box: Box): string {
  return `/${box.row.path}`;
}

function extent(places: ReadonlyMap<Box, Place>, points: readonly Point[] = []): Size {
  const corners = [...places.values()].map(({ x, y, width, height }) => ({ x: x + width, y: y + height }));
  const furthest = (axis: keyof Point): number =>
    [...corners, ...points].reduce((max, at) => Math.max(max, at[axis]), 0);
  return { width: furthest('x'), height: furthest('y') };
}

function link([from, to]: Edge, places: ReadonlyMap<Box, Place>, via: readonly Point[]): Link {
  const [start, end] = [places.get(from), places.get(to)];
  if (!start || !end) return { from, to, points: [] };
  const forward = start.x < end.x;
  const port = ({ x, y, width, height }: Place, right: boolean): Point => ({
    x: right ? x + width : x,
    y: y + height / 2,
  });
  return { from, to, points: [port(start, forward), ...via, port(end, !forward)] };
}

function routed(boxes: readonly Box[], edges: readonly Edge[], sizeOf: Sizes): Layout {
  const graph = runDagre(boxes, edges, sizeOf, false);
  // One width for a whole rank lines the boxes up, and keeps the links clear of the wider ones.
  const widths = new Map<number | undefined, number>();
  const nodes = boxes.map((box) => [box, graph.node(idOf(box))] as const);
  for (const [, { rank, width }] of nodes) widths.set(rank, Math.max(width, widths.get(rank) ?? 0));
  const columns = new Map(nodes.map(([, { x, rank }]) => [x, widths.get(rank) ?? 0]));
  const places = new Map<Box, Place>();
  for (const [box, { x = 0, y = 0, height }] of nodes) {
    const width = columns.get(x) ?? 0;
    places.set(box, { x: x - width / 2, y: y - height / 2, width, height });
  }
  const links = edges.map((edge) => {
    const points = graph.edge(idOf(edge[0]), idOf(edge[1])).points ?? [];
    const side = Math.sign((points.at(-1)?.x ?? 0) - (points[0]?.x ?? 0));
    const via = points.slice(1, -1).flatMap(({ x, y }) => {
      const half = (columns.get(x) ?? 0) / 2;
      return half ? [x - side * half, x + side * half].map((end) => ({ x: end, y })) : [];
    });
    return link(edge, places, via);
  });
  const bends = links.flatMap(({ points }) => points);
  return { places, links, dense: false, ...extent(places, bends) };
}

/** The boxes by the length of their longest chain of references, each layer in an order that crosses few links. */
function layersOf(boxes: readonly Box[], edges: readonly Edge[], sizeOf: Sizes): Box[][] {
  const depths = new Map<Box, number>();
  const depthOf = (box: Box): number => depths.get(box) ?? -1;
  const layers: Box[][] = [];
  for (const box of boxes) {
    const depth = [...box.references].reduce((max, reference) => Math.max(max, depthOf(reference) + 1), 0);
    depths.set(box, depth);
    (layers[depth] ??= []).push(box);
  }
  if (boxes.length <= MAX_ORDERED_BOXES) {
    const short = edges.filter(([from, to]) => depthOf(from) === depthOf(to) + 1);
    const graph = runDagre(boxes, short, sizeOf, true);
    for (const layer of layers) layer.sort((a, b) => (graph.node(idOf(a)).y ?? 0) - (graph.node(idOf(b)).y ?? 0));
  }
  return layers.reverse();
}

function cellOf(boxes: readonly Box[], sizeOf: Sizes): Size {
  const largest = (axis: keyof Size): number => boxes.reduce((max, box) => Math.max(max, sizeOf(box)[axis]), 0);
  return { width: largest('width'), height: largest('height') };
}

/** The height at which the boxes, packed, would have the shape of a window. */
function packedHeight(boxes: readonly Box[], sizeOf: Sizes): number {
  const area = boxes.map(sizeOf).reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  return Math.sqrt(area / ASPECT) * 1.25;
}

/** Fills rows of `columns` boxes from `origin` down. */
function placeGrid(boxes: readonly Box[], columns: number, origin: Point, sizeOf: Sizes): [Box, Place][] {
  const { width } = cellOf(boxes, sizeOf);
  let y = origin.y;
  const placed: [Box, Place][] = [];
  for (let start = 0; start < boxes.length; start += columns) {
    const row = boxes.slice(start, start + columns);
    row.forEach((box, at) => placed.push([box, { ...sizeOf(box), width, x: origin.x + at * (width + GAP), y }]));
    y += cellOf(row, sizeOf).height + GAP;
  }
  return placed;
}

/** A layer of a hundred projects would be one unreadable column, so each layer is wrapped into a block. */
function blocks(boxes: readonly Box[], edges: readonly Edge[], sizeOf: Sizes): Layout {
  const height = Math.max(packedHeight(boxes, sizeOf), MAX_ROUTED_HEIGHT / 2);
  const places = new Map<Box, Place>();
  let x = 0;
  for (const layer of layersOf(boxes, edges, sizeOf)) {
    const total = layer.reduce((sum, box) => sum + sizeOf(box).height + GAP, 0);
    const columns = Math.ceil(total / height);
    const origin = { x, y: (height - total / columns) / 2 };
    for (const [box, place] of placeGrid(layer, columns, origin, sizeOf)) places.set(box, place);
    x += columns * (cellOf(layer, sizeOf).width + GAP) + RANK_GAP;
  }
  return { places, links: edges.map((edge) => link(edge, places, [])), dense: edges.length > 60, ...extent(places) };
}

function linkedLayout(boxes: readonly Box[], edges: readonly Edge[], sizeOf: Sizes): Layout {
  const full = edges.length <= MAX_ROUTED_EDGES ? routed(boxes, edges, sizeOf) : undefined;
  return full && full.height <= Math.max(MAX_ROUTED_HEIGHT, full.width) ? full : blocks(boxes, edges, sizeOf);
}

/** Boxes with no link, skipped projects among them, go in a grid below the rest. */
export function layOut(boxes: readonly Box[], sizeOf: Sizes): Layout {
  const edges = boxes.flatMap((from) => [...from.references].map((to): Edge => [from, to]));
  const linked = new Set(edges.flat());
  const main = linkedLayout(
    boxes.filter((box) => linked.has(box)),
    edges,
    sizeOf,
  );
  const loose = boxes.filter((box) => !linked.has(box));
  const width = Math.max(main.width, packedHeight(loose, sizeOf) * ASPECT);
  const columns = Math.max(1, Math.floor((width + GAP) / (cellOf(loose, sizeOf).width + GAP)));
  const origin = { x: 0, y: main.height && main.height + 3 * GAP };
  const places = new Map([...main.places, ...placeGrid(loose, columns, origin, sizeOf)]);
  return { ...main, places, ...extent(places, [{ x: main.width, y: main.height }]) };
}
