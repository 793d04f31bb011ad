import { resolve } from 'node:path';
import type { Diagnostic } from '../../src/diagnostics/diagnostic.js';
import type { Node } from '../../src/graph/model.js';
import type { Task } from '../../src/plan/task.js';
import { createReporters, type ReporterOptions } from '../../src/report/reporters.js';
import type { Finished, Outcome, RunResult, Status } from '../../src/schedule/events.js';

export const ROOT = resolve('/repo');

export function inRepo(path: string) {
  return resolve(ROOT, path);
}

/** `App` stands for src/App/App.csproj; a name that ends in `.proj` is a traversal. */
export function task(name: string, verb = 'build', framework?: string, after: Task[] = []): Task {
  const node = name.endsWith('.proj')
    ? { kind: 'traversal', path: inRepo(name) }
    : {
        kind: 'project',
        path: inRepo(`src/${name}/${name}.csproj`),
        framework,
        frameworks: framework ? ['a', 'b'] : [],
      };
  const stages = [{ tasks: after, serial: false, stopOnFirstFailure: false, onError: 'stop' as const }];
  return {
    id: `${verb} ${name} ${framework}`,
    node: node as Node,
    verb,
    targets: [],
    optional: false,
    acts: true,
    stages,
  };
}

export function finished(task: Task, status: Status, more: Partial<Outcome & Finished> = {}): Finished {
  const { start = 0, ms = 100, lane = 0, ...outcome } = more;
  return { task, start, ms, lane, outcome: { status, reason: `it is ${status}`, diagnostics: [], ...outcome } };
}

export function diagnostic(severity: Diagnostic['severity'], code: string, more: Partial<Diagnostic> = {}): Diagnostic {
  return { severity, code, message: 'text', file: inRepo('src/A.cs'), line: 3, column: 5, ...more };
}

export function reportersFor(options: Partial<ReporterOptions> = {}) {
  const seen = { stdout: '', stderr: '' };
  const reporters = createReporters({
    cwd: ROOT,
    env: {},
    verbosity: 'minimal',
    json: false,
    verb: 'build',
    dryRun: false,
    stderr: { write: (text) => (seen.stderr += text) },
    ...options,
    stdout: { ...options.stdout, write: (text) => (seen.stdout += text) },
  });
  return { ...reporters, seen };
}

/** Sends the reporters the events of a whole run, and gives what they printed. */
export function play(tasks: Finished[], options: Partial<ReporterOptions> = {}, more: Partial<RunResult> = {}) {
  const { listener, close, seen } = reportersFor(options);
  const result: RunResult = {
    exitCode: tasks.some(({ outcome }) => outcome.status === 'failed') ? 1 : 0,
    ms: 1500,
    dryRun: options.dryRun ?? false,
    finished: tasks,
    skipped: [],
    criticalPath: [],
    ...more,
  };
  for (const skip of result.skipped) listener({ kind: 'skipped', skip });
  for (const each of tasks) listener({ kind: 'finished', ...each });
  listener({ kind: 'ended', result });
  close();
  return seen;
}

export function skip(name: string, reason: string) {
  return { path: task(name).node.path, reason, position: { file: inRepo('dirs.proj') } };
}
