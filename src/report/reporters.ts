import { resolve } from 'node:path';
import { type Diagnostic, InputError } from '../diagnostics/diagnostic.js';
import type { Verbosity } from '../diagnostics/verbosity.js';
import type { Skip } from '../graph/model.js';
import type { Environment } from '../platform/environment.js';
import type { Finished, Listener, RunResult } from '../schedule/events.js';
import { inertJson } from './ci/service.js';
import { prepareDestination, writeDestination } from './files/destination.js';
import { jsonReport } from './files/json-report.js';
import { junitReport } from './files/junit.js';
import type { RunRecord } from './files/run-record.js';
import { traceReport } from './files/trace.js';
import { LiveView } from './live/live-view.js';
import { Log } from './log.js';
import { colorsFor, isInteractive, type Output } from './terminal.js';

export interface ReporterOptions {
  readonly cwd: string;
  readonly env: Environment;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly verbosity: Verbosity;
  /** The report goes to standard output, and all else to standard error. */
  readonly json: boolean;
  /** The verb, or the target given to `run`. */
  readonly verb: string;
  readonly dryRun: boolean;
  /** No live view, even in a terminal. */
  readonly plain?: boolean;
  readonly reportFile?: string;
  readonly junitFile?: string;
  readonly traceFile?: string;
}

/** How a run ended that raised no `ended` event. `failure` is the bad input that stopped it, which the caller prints. */
export type CutShort = Pick<RunRecord, 'exitCode' | 'failure'>;

export interface Reporters {
  readonly listener: Listener;
  /** Removes the live view and writes the files, however the run ended. Gives an error for each that could not be written. */
  close(cutShort?: CutShort): Diagnostic[];
}

interface ReportFile {
  readonly path: string;
  readonly render: (run: RunRecord, cwd: string) => string;
}

function reportFiles({ cwd, reportFile, junitFile, traceFile }: ReporterOptions): ReportFile[] {
  return [
    { path: reportFile, render: jsonReport },
    { path: junitFile, render: junitReport },
    { path: traceFile, render: traceReport },
  ].flatMap(({ path, render }) => (path === undefined ? [] : [{ path: resolve(cwd, path), render }]));
}

/** All that one run shows and writes. Throws an `InputError` for a file that cannot be written. */
export function createReporters(options: ReporterOptions): Reporters {
  const { cwd, env, verb, dryRun } = options;
  const files = reportFiles(options);
  for (const { path } of files) prepareDestination(path);

  const output = options.json ? options.stderr : options.stdout;
  const colors = colorsFor(output, env);
  const animated = isInteractive(output, env) && options.verbosity !== 'quiet' && !options.plain;
  const live = animated ? new LiveView(output, colors) : undefined;
  const log = new Log({ ...options, colors, write: (text) => void (live ?? output).write(text) });
  const finished: Finished[] = [];
  const skipped: Skip[] = [];
  let result: RunResult | undefined;

  return {
    listener(event) {
      if (event.kind === 'finished') finished.push(event);
      if (event.kind === 'skipped') skipped.push(event.skip);
      if (event.kind === 'ended') result = event.result;
      live?.handle(event);
      log.handle(event);
    },
    close(cutShort) {
      live?.stop();
      const soFar = { exitCode: 1, ms: 0, dryRun, finished, skipped, criticalPath: [] };
      const run: RunRecord = { ...(result ?? soFar), ...cutShort, verb };
      if (options.json) options.stdout.write(inertJson(jsonReport(run, cwd), env));
      return files.flatMap(({ path, render }) => faultOfWriting(path, render(run, cwd)));
    },
  };
}

function faultOfWriting(path: string, text: string): Diagnostic[] {
  try {
    writeDestination(path, text);
    return [];
  } catch (thrown) {
    if (thrown instanceof InputError) return [thrown.diagnostic];
    throw thrown;
  }
}
