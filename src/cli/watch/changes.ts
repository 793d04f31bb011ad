import { USAGE } from '../../diagnostics/codes/usage.js';
import { type Diagnostic, messageOf, warning } from '../../diagnostics/diagnostic.js';
import { FolderWatcher } from './folder-watcher.js';
import { type FileEvent, type Reads, Relevance } from './relevance.js';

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
  /** For each file that changed during the last run: during how many runs in a row it has. */
  #streaks = new Map<string, number>();
  /** Whether the last run was made only for files that may matter. */
  #ranOnSuspicion = false;
  #first = true;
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
  next(reads: Reads, root: string, since: number, signal: AbortSignal): Promise<string[]> {
    const relevance = new Relevance(reads, root);
    this.#watcher.follow(relevance.folders, root, since, reads.found);
    const changed = new Set(this.#missedChanges(relevance));
    // Nothing was watched during the first run, and a file that went while its task ran is in no record.
    if (this.#first && !changed.size) for (const folder of reads.moved) changed.add(folder);
    this.#first = false;
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', finish);
        this.#onEvent = undefined;
        resolve([...changed]);
      };
      this.#onEvent = (event) => {
        if (relevance.matters(event, false)) this.#streaks.delete(event.path);
        else if (!this.#isSuspect(event, relevance)) return;
        changed.add(event.path);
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
    const events = [...this.#duringRun.values()];
    this.#duringRun.clear();
    this.#streaks = new Map(events.map(({ path }) => [path, this.#streakOf(path) + 1]));
    const inputs = events.flatMap((event) => (relevance.matters(event, true) ? event.path : []));
    for (const file of inputs) if (this.#streakOf(file) === OWN_OUTPUT_AFTER) this.report(ownOutput(file));
    const certain = inputs.filter((path) => this.#streakOf(path) < OWN_OUTPUT_AFTER);
    // Never twice in a row, since a failing task may write a file of a new name each time.
    const suspects =
      certain.length || this.#ranOnSuspicion ? [] : events.filter((event) => this.#isSuspect(event, relevance));
    this.#ranOnSuspicion = suspects.length > 0;
    return [...certain, ...suspects.map(({ path }) => path)];
  }

  #streakOf(path: string): number {
    return this.#streaks.get(path) ?? 0;
  }

  /** One that changed during the last two runs is rather the task's own output, or the log of this command. */
  #isSuspect(event: FileEvent, relevance: Relevance): boolean {
    return relevance.mayMatter(event) && this.#streakOf(event.path) < 2;
  }

  #reportFault(file: string, thrown: unknown): void {
    if (this.#faulted) return;
    this.#faulted = true;
    const text = `Changes here will be missed (${messageOf(thrown)}). Raise the system's limit on watched folders, or watch fewer projects.`;
    this.report(warning(USAGE.cannotWatch, text, { file }));
  }
}

function ownOutput(file: string): Diagnostic {
  const text =
    'This file changes during every run, so --watch takes it for an output. Declare it in the Outputs of the target that writes it.';
  return warning(USAGE.cannotWatch, text, { file });
}
