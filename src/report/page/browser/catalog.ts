import { append } from '../../../platform/collections.js';
import type { PastTask, Status } from '../../../schedule/events.js';
import type { PageData } from '../../graph/model.js';
import { isTraversal, outline, type OutlineRow } from '../../graph/outline.js';
import { outranks } from '../../tally.js';

const HUES = [215, 150, 280, 25, 185, 330, 95, 250, 50, 0];

/** The page's data, indexed for the questions that its parts ask. */
export class Catalog {
  readonly rows: readonly OutlineRow[];
  readonly hasAffected: boolean;
  private readonly byPath: ReadonlyMap<string, OutlineRow>;
  private readonly dependantLists = new Map<string, OutlineRow[]>();
  private readonly taskLists = new Map<string, PastTask[]>();
  private readonly sizes = new Map<OutlineRow, number>();
  private readonly hues = new Map<OutlineRow | undefined, number | undefined>();

  constructor(readonly data: PageData) {
    this.rows = outline(data);
    this.byPath = new Map(this.rows.map((row) => [row.path, row]));
    this.hasAffected = data.projects.some((project) => project.affected);
    for (const task of data.lastRun) append(this.taskLists, task.project, task);
    for (const row of this.rows) {
      for (const reference of row.project?.references ?? []) append(this.dependantLists, reference, row);
      if (isTraversal(row)) this.hues.set(row, HUES[this.hues.size % HUES.length]);
    }
    for (const row of this.rows.toReversed()) {
      if (row.parent) this.sizes.set(row.parent, this.size(row.parent) + this.size(row));
    }
  }

  row(path: string): OutlineRow | undefined {
    return this.byPath.get(path);
  }

  /** A traversal goes by its folder, since most are called dirs.proj. */
  name(row: OutlineRow): string {
    return row.project?.name ?? row.skip?.name ?? row.path.replace(/\/dirs\.proj$/, '');
  }

  references(row: OutlineRow): OutlineRow[] {
    return row.project?.references.flatMap((path) => this.row(path) ?? []) ?? [];
  }

  dependants(row: OutlineRow): readonly OutlineRow[] {
    return this.dependantLists.get(row.path) ?? [];
  }

  /** All that is reached from a row, directly or not, without the row itself. */
  reach(start: OutlineRow, direction: 'references' | 'dependants'): Set<OutlineRow> {
    const reached = new Set(this[direction](start));
    for (const row of reached) for (const next of this[direction](row)) reached.add(next);
    return reached;
  }

  /** How many projects a row stands for. */
  size(row: OutlineRow): number {
    return this.sizes.get(row) ?? (isTraversal(row) ? 0 : 1);
  }

  /** Each traversal has a colour, which its projects share. */
  color(row: OutlineRow): string {
    const hue = this.hues.get(isTraversal(row) ? row : row.parent);
    return hue === undefined ? 'var(--muted)' : `hsl(${hue} 60% 55%)`;
  }

  tasks(row: OutlineRow): readonly PastTask[] {
    return this.taskLists.get(row.path) ?? [];
  }

  /** In the last run. */
  status(row: OutlineRow): Status | undefined {
    let worst: Status | undefined;
    for (const { status } of this.tasks(row)) if (outranks(status, worst)) worst = status;
    return worst;
  }
}
