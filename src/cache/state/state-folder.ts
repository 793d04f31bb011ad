import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RUN } from '../../diagnostics/codes/run.js';
import { messageOf, warning } from '../../diagnostics/diagnostic.js';
import { reachesThroughLink, removeQuietly, writeAtomic } from '../../platform/files.js';
import { remedyFor } from '../../platform/refusals.js';
import { digest } from '../digest.js';
import type { Warn } from '../stores/store.js';
import type { Vault } from './vault.js';

export const STATE_FOLDER = '.traverse';

/** Every new set of properties, such as a version number, leaves records of its own. */
const MOST_UNUSED = 20_000;

/** `.traverse/`: values by name. One that cannot be read is absent, and one that cannot be written costs a warning. */
export class StateFolder {
  private readonly records: string;
  private readonly used = new Set<string>();
  private writable?: boolean;

  constructor(
    private readonly root: string,
    private readonly vault: Vault,
    private readonly warn: Warn,
  ) {
    this.records = join(root, STATE_FOLDER, 'records');
  }

  /** Only traverse can have written it, so it has the type that was stored under this name. */
  read(name: string): unknown {
    try {
      return this.vault.open(this.labelOf(name), readFileSync(this.fileOf(name)));
    } catch {
      return undefined;
    }
  }

  write(name: string, value: unknown): void {
    if (this.writable === false) return;
    try {
      this.writable ??= this.prepare();
      writeAtomic(this.fileOf(name), this.vault.seal(this.labelOf(name), value));
    } catch (thrown) {
      this.writable = false;
      const remedy = remedyFor(thrown) ?? 'Make the folder writable, or delete it.';
      const message = `What this build did could not be saved, so the next will do it again: ${messageOf(thrown)}. ${remedy}`;
      this.warn(warning(RUN.stateNotSaved, message, { file: join(this.root, STATE_FOLDER) }));
    }
  }

  /** A folder for other files. Nothing where writing there could reach elsewhere, or would show in git. */
  subfolder(name: string): string | undefined {
    const folder = join(this.root, STATE_FOLDER, name);
    try {
      this.writable ??= this.prepare();
      return reachesThroughLink(this.root, join(folder, 'file')) ? undefined : folder;
    } catch {
      return undefined;
    }
  }

  /** Drops the oldest of the records that this command did not use, once there are very many. */
  prune(): void {
    if (!this.writable || !existsSync(this.records)) return;
    const unused = readdirSync(this.records).filter((file) => /^[0-9a-f]{32}$/.test(file) && !this.used.has(file));
    if (unused.length <= MOST_UNUSED) return;
    const dated = unused
      .map((file) => join(this.records, file))
      .map((path) => ({ path, time: lstatSync(path).mtimeMs }));
    for (const { path } of dated.sort((a, b) => b.time - a.time).slice(MOST_UNUSED / 2)) removeQuietly(path);
  }

  private prepare(): true {
    if (reachesThroughLink(this.root, join(this.records, 'file'))) throw new Error('it is a link, or holds one');
    const ignore = join(this.root, STATE_FOLDER, '.gitignore');
    if (lstatSync(ignore, { throwIfNoEntry: false })?.size !== 2) writeAtomic(ignore, '*\n');
    return true;
  }

  private labelOf(name: string): string {
    return `${this.root}\0${name}`;
  }

  private fileOf(name: string): string {
    const file = digest(name).slice(0, 32);
    this.used.add(file);
    return join(this.records, file);
  }
}
