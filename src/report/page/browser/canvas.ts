import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import type { OutlineRow } from '../../graph/outline.js';
import { fill, svg } from './dom.js';
import { layOut, type Layout, type Link } from './layout.js';
import { type Box, sceneOf } from './scene.js';
import { arrowHeads, boxShape, linkShape, sizeOf } from './shapes.js';
import type { State, Store } from './state.js';

const MARGIN = 36;
const MAX_FIT_SCALE = 1.15;

/** The drawing: it pans and zooms, and is laid out again only when the set of boxes changes. */
export class Canvas {
  private readonly world = svg('g');
  readonly element = svg('svg', { id: 'canvas', role: 'img', 'aria-label': 'Project graph' }, [
    arrowHeads(),
    this.world,
  ]);
  private readonly zoom = zoom<SVGSVGElement, unknown>().scaleExtent([0.02, 3]).clickDistance(4);
  private layout: Layout | undefined;
  private boxes = new Map<Box, SVGGElement>();
  private links = new Map<Link, SVGPathElement>();
  private drawnFor: readonly unknown[] = [];
  /** Until the reader moves the drawing, it follows the size of its pane. */
  private fitted = true;

  constructor(private readonly store: Store) {
    this.zoom.on('zoom', ({ sourceEvent }: { sourceEvent: unknown }) => {
      if (sourceEvent) this.fitted = false;
      this.world.setAttribute('transform', zoomTransform(this.element).toString());
    });
    select(this.element).call(this.zoom).on('dblclick.zoom', null);
    this.element.addEventListener('click', ({ target }) => {
      const path = target instanceof Element ? target.closest<SVGElement>('.box')?.dataset.path : undefined;
      const row = path === undefined ? undefined : store.catalog.row(path);
      if (row) store.activate(row);
      else store.select(undefined);
    });
    new ResizeObserver(() => this.fitted && this.fit()).observe(this.element);
    store.subscribe((state) => this.render(state));
  }

  fit(): void {
    const { clientWidth, clientHeight } = this.element;
    if (!this.layout?.width || !clientWidth) return;
    const { width, height } = this.layout;
    const room = (length: number): number => Math.max(length - 2 * MARGIN, MARGIN);
    const scale = Math.min(MAX_FIT_SCALE, room(clientWidth) / width, room(clientHeight) / height);
    const centred = zoomIdentity.translate((clientWidth - width * scale) / 2, (clientHeight - height * scale) / 2);
    this.zoom.transform(select(this.element), centred.scale(scale));
    this.fitted = true;
  }

  zoomBy(factor: number): void {
    this.fitted = false;
    this.zoom.scaleBy(select(this.element), factor);
  }

  /** In pixels of the screen. */
  panBy(x: number, y: number): void {
    const { k } = zoomTransform(this.element);
    this.fitted = false;
    this.zoom.translateBy(select(this.element), x / k, y / k);
  }

  private render(state: State): void {
    const drawnFor = [state.folded, state.affectedOnly, state.isolated && state.selected];
    if (drawnFor.some((part, index) => part !== this.drawnFor[index])) this.draw();
    this.drawnFor = drawnFor;
    this.highlight(state);
  }

  private draw(): void {
    const { catalog } = this.store;
    const layout = layOut(sceneOf(this.store), (box) => sizeOf(box, catalog));
    this.layout = layout;
    this.links = new Map(layout.links.map((link) => [link, linkShape(link)]));
    this.boxes = new Map([...layout.places].map(([box, place]) => [box, boxShape(box, place, catalog)]));
    this.element.classList.toggle('dense', layout.dense);
    fill(this.world, [...this.links.values(), ...this.boxes.values()]);
    this.fit();
  }

  private highlight({ selected }: State): void {
    const { store } = this;
    const reach = (direction: 'references' | 'dependants'): Set<OutlineRow> =>
      selected ? store.catalog.reach(selected, direction).add(selected) : new Set();
    const holding = (rows: ReadonlySet<OutlineRow>): Set<Box> =>
      new Set([...this.boxes.keys()].filter(({ members }) => members.some((member) => rows.has(member))));
    const [references, dependants] = [holding(reach('references')), holding(reach('dependants'))];

    for (const [box, { classList }] of this.boxes) {
      const related = references.has(box) || dependants.has(box);
      classList.toggle('selected', box.row === selected);
      classList.toggle('reference', references.has(box));
      classList.toggle('dependant', dependants.has(box));
      classList.toggle('faded', selected ? !related : !box.members.some((member) => store.matches(member)));
    }
    for (const [{ from, to }, { classList }] of this.links) {
      const reference = classList.toggle('reference', references.has(from) && references.has(to));
      const dependant = classList.toggle('dependant', dependants.has(from) && dependants.has(to));
      classList.toggle('faded', selected ? !reference && !dependant : store.state.query !== '');
    }
  }
}
