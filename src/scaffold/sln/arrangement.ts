import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import { shortName } from '../../report/task-wording.js';

export interface SolutionFolder {
  readonly id: string;
  readonly name: string;
  /** As .slnx spells it: `/src/Libraries/`. */
  readonly path: string;
  readonly parent?: SolutionFolder;
}

export interface SolutionProject {
  readonly id: string;
  readonly name: string;
  /** Absolute. */
  readonly path: string;
  readonly folder?: SolutionFolder;
}

export interface Arrangement {
  /** Parents first. */
  readonly folders: readonly SolutionFolder[];
  readonly projects: readonly SolutionProject[];
}

/** Shaped as a version 8 UUID. It follows from a path within the repository, so it is the same in every checkout. */
export function stableId(name: string): string {
  const hex = createHash('sha256').update(name).digest('hex');
  return [hex.slice(0, 8), hex.slice(8, 12), `8${hex.slice(13, 16)}`, `a${hex.slice(17, 20)}`, hex.slice(20, 32)].join(
    '-',
  );
}

/** Solutions refuse the folder names that Windows refuses, on every system. */
function folderName(segment: string): string {
  return segment.replace(/[?:\\*"<>|\p{Cc}]/gu, '_').replace(/^(con|prn|aux|nul|clock\$|(com|lpt)\d)(?=\.|$)/i, '_$&');
}

/** A project, and how many segments of its path are solution folders. */
interface Seat {
  readonly path: string;
  readonly segments: readonly string[];
  depth: number;
}

function keyOf(segments: readonly string[]): string {
  return segments.join('/').toLowerCase();
}

/**
 * A project stands in the folder above its own, as people arrange them. Names within a solution folder must differ,
 * so one that clashes with a project or a folder moves down: into its own folder, and then one named after its file.
 */
function resolveClashes(seats: readonly Seat[]): void {
  const nameKey = ({ path, segments, depth }: Seat): string =>
    keyOf([...segments.slice(0, depth), shortName(path, 'project')]);
  for (let moved = true; moved;) {
    const taken = new Set(
      seats.flatMap(({ segments, depth }) => segments.slice(0, depth).map((_, at) => keyOf(segments.slice(0, at + 1)))),
    );
    const clashes = new Set<string>();
    for (const key of seats.map(nameKey)) (taken.has(key) ? clashes : taken).add(key);
    const movers = seats.filter((seat) => clashes.has(nameKey(seat)) && seat.depth < seat.segments.length);
    for (const seat of movers) seat.depth++;
    moved = movers.length > 0;
  }
}

export function arrange(paths: readonly string[], root: string): Arrangement {
  const seats = paths.toSorted().map((path): Seat => {
    const inside = displayPath(path, root)
      .split('/')
      .slice(0, -1)
      .filter((segment) => segment !== '..');
    return { path, segments: [...inside, basename(path)].map(folderName), depth: Math.max(0, inside.length - 1) };
  });
  resolveClashes(seats);

  const folders = new Map<string, SolutionFolder>();
  const enter = (parent: SolutionFolder | undefined, name: string): SolutionFolder => {
    const path = `${parent?.path ?? '/'}${name}/`;
    const folder = folders.get(path.toLowerCase()) ?? { id: stableId(path), name, path, parent };
    folders.set(path.toLowerCase(), folder);
    return folder;
  };
  const projects = seats.map(({ path, segments, depth }) => ({
    id: stableId(displayPath(path, root)),
    name: shortName(path, 'project'),
    path,
    folder: segments.slice(0, depth).reduce<SolutionFolder | undefined>(enter, undefined),
  }));
  return { folders: [...folders.values()], projects };
}
