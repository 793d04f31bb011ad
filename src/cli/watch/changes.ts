import { USAGE } from '../../diagnostics/codes/usage.js';
import { type Diagnostic, messageOf, warning } from '../../diagnostics/diagnostic.js';
import type { Footprint } from '../../workspace/model.js';
import { FolderWatcher } from './folder-watcher.js';
import { type FileEvent, Relevance } from './relevance.js';

/** Saves that follow each other within this time are one change. It is less than the start of a new process. */
const QUIET_MS = 50;
/** A file that changes during this many runs in a row, and never between them, is written by the run itself. */
const OWN_OUTPUT_AFTER = 5;

/** Says when the next run is due. Events that come during a run are kept until it has told what it read. */
export class Changes {
  readonly #watcher: FolderWatcher;
  /** Unset during a run. */
  #onEvent?: (event: FileEvent) => void;
  #duringRun = new Map<string, FileEvent>();
  #streaks = new Map<string, number>();
  #faulted = false;

  constructor(private readonly report: (diagnostic: Diagnostic) => void) {
    this.#watcher = new FolderWatcher(
      (event) => {
        if (this.#onEvent) this.#onEvent(event);
        else if (!this.#duringRun.get(event.path)?.entry) this.#duringRun.set(event.path, event);
      },
      (folder, thrown) => this.#reportFault(folder, thrown),
    );
  }

  /** The paths that changed since a run began at `since`; waits until there are some, or until the signal. */
  next(footprint: Footprint, root: string, since: number, signal: AbortSignal): Promise<string[]> {
    const relevance = new Relevance(footprint, root);
    this.#watcher.follow(relevance.folders, root, since);
    const changed = new Set(this.#missedChanges(relevance));
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', finish);
        this.#onEvent = undefined;
        resolve([...changed]);
      };
      this.#onEvent = (event) => {
        if (!relevance.matters(event, false)) return;
        changed.add(event.path);
        this.#streaks.delete(event.path);
        timer = timer?.refresh() ?? setTimeout(finish, QUIET_MS);
      };
      signal.addEventListener('abort', finish);
      if (changed.size || signal.aborted) timer = setTimeout(finish, QUIET_MS);
    });
  }

  close(): void {
    this.#watcher.close();
  }

  #missedChanges(relevance: Relevance): string[] {
    const events = [...this.#duringRun.values()].filter((event) => relevance.matters(event, true));
    this.#duringRun.clear();
    this.#streaks = new Map(events.map(({ path }) => [path, (this.#streaks.get(path) ?? 0) + 1]));
    for (const [file, streak] of this.#streaks) {
      const text =
        'This file changes during every run, so --watch takes it for an output. Declare it in the Outputs of the target that writes it.';
      if (streak === OWN_OUTPUT_AFTER) this.report(warning(USAGE.cannotWatch, text, { file }));
    }
    return [...this.#streaks].flatMap(([path, streak]) => (streak < OWN_OUTPUT_AFTER ? [path] : []));
  }

  #reportFault(file: string, thrown: unknown): void {
    if (this.#faulted) return;
    this.#faulted = true;
    const text = `Changes here will be missed (${messageOf(thrown)}). Raise the system's limit on watched folders, or watch fewer projects.`;
    this.report(warning(USAGE.cannotWatch, text, { file }));
  }
}
