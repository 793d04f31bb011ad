import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { GraphLoader } from '../graph/loader.js';
import type { Graph, Selection, SelectionOptions, TraversalTarget } from '../graph/model.js';
import { select } from '../graph/selection.js';
import { Evaluator } from '../msbuild/evaluator.js';
import type { Oracle } from '../msbuild/model.js';
import type { Listener, PastTask, RunResult } from '../schedule/events.js';
import type { Machinery } from './machinery.js';
import type { Footprint, Provenance, RunOptions, StopSignals, Workspace, WorkspaceOptions } from './model.js';
import { portableGlobals } from './portable.js';
import { repositoryRoot } from './root.js';
import type { Run } from './run.js';

export function openWorkspace(options: WorkspaceOptions): Workspace {
  return new OpenWorkspace(options);
}

/** Reading the graph needs no SDK, worker or stored state, so all that is loaded only when it is first used. */
class OpenWorkspace implements Workspace {
  readonly root: string;
  readonly loader: GraphLoader;
  readonly oracle: Oracle = {
    evaluate: async (...question) => (await this.machinery()).oracle.evaluate(...question),
    runTarget: async (...question) => (await this.machinery()).oracle.runTarget(...question),
  };
  private started?: Promise<Machinery>;
  private latest?: Run;
  private listener?: Listener;

  constructor(private readonly options: WorkspaceOptions) {
    const { entry, env, cwd } = options;
    this.root = repositoryRoot(entry);
    this.loader = new GraphLoader({ evaluator: new Evaluator({ env, cwd }), oracle: this.oracle, cwd });
  }

  graph(target: TraversalTarget): Promise<Graph> {
    const { entry, globals, framework, portable, env } = this.options;
    return this.loader.load(
      entry,
      portable ? { ...globals, ...portableGlobals(this.root, env) } : globals,
      target,
      framework,
    );
  }

  select(graph: Graph, options: SelectionOptions): Promise<Selection | undefined> {
    return select(graph, options, { loader: this.loader, cwd: this.options.cwd, env: this.options.env });
  }

  async run(options: RunOptions, listener: Listener, signals: StopSignals): Promise<RunResult> {
    const { Run } = await import('./run.js');
    this.listener = listener;
    this.latest = new Run(
      { workspace: this, options: this.options, machinery: await this.machinery() },
      options,
      listener,
      signals,
    );
    return this.latest.perform(() => new OpenWorkspace(this.options));
  }

  footprint(): Footprint {
    const { disk } = this.loader.evaluations.evaluator;
    const ofGraph = { ...disk.seen(), found: disk.read };
    ofGraph.inputs.add(this.options.entry);
    return this.latest?.footprint(ofGraph) ?? { ...ofGraph, moved: new Set(), outputs: new Set() };
  }

  provenance(project: string): readonly Provenance[] {
    return this.latest?.provenance(project) ?? [];
  }

  async lastRun(): Promise<readonly PastTask[]> {
    const { readHistory } = await import('./machinery.js');
    return readHistory(this.root, this.options.env).lastRun();
  }

  async close(): Promise<void> {
    const machinery = await this.started?.catch(() => undefined);
    await machinery?.pool.close();
  }

  private machinery(): Promise<Machinery> {
    const warn = (diagnostic: Diagnostic): void => this.listener?.({ kind: 'notice', diagnostic });
    return (this.started ??= import('./machinery.js').then(
      ({ Machinery }) => new Machinery(this.options, this.root, warn),
    ));
  }
}
