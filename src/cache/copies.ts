import { utimesSync } from 'node:fs';
import { copyAtomic } from '../platform/files.js';
import { ABSENT, type Disk } from './disk.js';
import type { Places } from './places.js';
import type { Copy } from './record.js';

export interface Renewal {
  /** The copies that differed from their sources. */
  readonly renewed: readonly Copy[];
  /** One whose source is gone, which only MSBuild can sort out. */
  readonly lost?: Copy;
  /** Whether any stamp was changed, so that the record is worth saving. */
  readonly restamped: boolean;
}

/** Keeps the files that a build only copies equal to their sources, with no need of MSBuild. */
export class Copies {
  constructor(
    private readonly disk: Disk,
    private readonly places: Places,
  ) {}

  /** Nothing where the source is too fresh for its stamp to be relied on. */
  stampsOf({ from, to }: Copy): string | undefined {
    const source = this.places.isImmutable(from) ? '' : this.disk.settledStamp(from);
    return source === undefined ? undefined : `${source}>${this.disk.stamp(to)}`;
  }

  /** In order, since one copy may be the source of the next. A dry run only looks. */
  renew(copies: readonly Copy[], dryRun = false): Renewal {
    const renewed: Copy[] = [];
    let restamped = false;
    for (const copy of copies) {
      if (this.holds(copy)) continue;
      const source = this.disk.stat(copy.from);
      if (!source?.isFile()) return { renewed, lost: copy, restamped };
      if (!this.equal(copy)) {
        renewed.push(copy);
        if (dryRun) continue;
        copyAtomic(copy.from, copy.to);
        // As MSBuild leaves it, so that MSBuild finds nothing to copy.
        utimesSync(copy.to, source.atimeMs / 1000, source.mtimeMs / 1000);
        this.disk.forget(copy.to);
      }
      copy.stamps = this.stampsOf(copy);
      restamped = true;
    }
    return { renewed, restamped };
  }

  equal({ from, to }: Copy): boolean {
    if (this.disk.stat(from)?.size !== this.disk.stat(to)?.size) return false;
    const hash = this.disk.hash(from);
    return hash !== ABSENT && hash === this.disk.hash(to);
  }

  private holds({ from, to, stamps }: Copy): boolean {
    return (
      stamps !== undefined && stamps === `${stamps.startsWith('>') ? '' : this.disk.stamp(from)}>${this.disk.stamp(to)}`
    );
  }
}
