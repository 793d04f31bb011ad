import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { entriesOf } from '../../platform/files.js';
import type { Finished } from '../../schedule/events.js';
import type { Footprint } from '../../workspace/model.js';
import { isToolFolder, type Reads } from './relevance.js';

/** What the rounds have read. One that stops early does not read all that matters, so the earlier ones still count. */
export class Trail implements Reads {
  readonly inputs = new Set<string>();
  readonly found = new Set<string>();
  readonly folders = new Set<string>();
  readonly moved = new Set<string>();
  readonly outputs = new Set<string>();
  readonly suspects = new Set<string>();

  /** `reports` are the files that each round writes besides its outputs; `settings` those that it seeks before any task. */
  constructor(
    private readonly reports: readonly string[],
    private readonly settings: readonly string[] = [],
  ) {}

  beginRound(): void {
    this.found.clear();
    this.moved.clear();
    this.suspects.clear();
  }

  /** A failed task leaves no record of its inputs. They are taken to be what its errors name, and all in its folder. */
  addTask({ task, outcome }: Finished): void {
    if (outcome.status !== 'failed') return;
    for (const diagnostic of outcome.diagnostics) this.addFault(diagnostic);
    // Tests that ran were built first, and that build has a record.
    if (outcome.tests) return;
    const { kind, path } = task.node;
    if (kind === 'traversal' || task.verb === 'restore') this.suspects.add(dirname(path));
    else for (const folder of foldersBeneath(kind === 'command' ? path : dirname(path))) this.suspects.add(folder);
  }

  addFault({ severity, file }: Diagnostic): void {
    if (severity !== 'error' || !file || !isAbsolute(file)) return;
    this.inputs.add(file);
    if (existsSync(file)) this.found.add(file);
  }

  endRound(footprint: Footprint, passed: boolean): void {
    for (const kind of ['inputs', 'found', 'folders', 'moved', 'outputs'] as const) {
      if (passed) this[kind].clear();
      for (const path of footprint[kind]) this[kind].add(path);
    }
    for (const report of this.reports) this.outputs.add(report);
    for (const file of this.settings) this.inputs.add(file);
  }
}

function foldersBeneath(top: string): string[] {
  const folders = [top];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (entry.isDirectory() && !isToolFolder(entry.name)) folders.push(join(folder, entry.name));
    }
  }
  return folders;
}
