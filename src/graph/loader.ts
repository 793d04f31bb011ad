import { GRAPH } from '../diagnostics/codes/graph.js';
import { type Diagnostic, InputError } from '../diagnostics/diagnostic.js';
import type { Evaluator } from '../msbuild/evaluator.js';
import type { Oracle, Project, Properties } from '../msbuild/model.js';
import { pathKey } from '../platform/paths.js';
import { Evaluations } from './evaluations.js';
import { Expander, visitOf } from './expansion.js';
import { missingProject } from './missing.js';
import type { Graph, Node, ProjectNode, TraversalTarget } from './model.js';
import { postOrder, successorsOf } from './order.js';
import { settle } from './pending.js';
import type { ProjectReference } from './projects/references.js';
import { walk } from './walk.js';

export interface LoaderOptions {
  readonly evaluator: Evaluator;
  readonly oracle: Oracle;
  readonly cwd: string;
}

/** A graph that may have cycles, and lacks the edges to projects that are missing. */
export interface Inspection {
  readonly graph: Graph;
  readonly errors: readonly Diagnostic[];
}

/** Turns an entry file into a graph. It reads each file once, and its calls may overlap. */
export class GraphLoader {
  readonly evaluations: Evaluations;
  private readonly cwd: string;
  private expander: Expander;
  /** The visits whose whole closure is loaded and sound. */
  private loaded = new Set<string>();

  constructor({ evaluator, oracle, cwd }: LoaderOptions) {
    this.evaluations = new Evaluations(evaluator, oracle);
    this.cwd = cwd;
    this.expander = new Expander(this.evaluations, undefined, cwd);
  }

  /** `framework` is `-f`. It holds for the calls that follow, too. */
  async load(entry: string, globals: Properties, target: TraversalTarget, framework?: string): Promise<Graph> {
    const { graph, errors } = await this.inspect(entry, globals, target, framework);
    refuse(errors);
    return graph;
  }

  /** As `load`, but it gives every cycle and missing project instead of throwing the first. */
  async inspect(path: string, globals: Properties, target: TraversalTarget, framework?: string): Promise<Inspection> {
    if (framework !== this.expander.framework) {
      this.expander = new Expander(this.evaluations, framework, this.cwd);
      this.loaded = new Set();
    }
    const entry = await settle(() => this.expander.nodes.narrow(this.get(path, globals), framework));
    if (!entry) throw this.noSuchFramework(path);
    const { nodes, problems } = await this.reach(entry, target, new Set());
    const ordered = postOrder([entry], (node) => successorsOf(node).filter((next) => nodes.has(next)));
    const errors = problems.filter(({ severity }) => severity === 'error');
    if (framework && !errors.length && ordered.every(({ kind }) => kind === 'traversal')) {
      throw this.noSuchFramework(path);
    }
    const skips = ordered.flatMap((node) => (node.kind === 'traversal' ? node.skipped : []));
    const skipped = [...new Map(skips.map((skip) => [pathKey(skip.path), skip])).values()];
    const warnings = problems.filter(({ severity }) => severity !== 'error');
    return { graph: { entry, target, nodes: ordered, skipped, warnings }, errors };
  }

  /** The one node of a file and its properties, with all that it reaches for `target` loaded. */
  async node(path: string, globals: Properties, target: TraversalTarget | undefined): Promise<Node> {
    const node = await settle(() => this.get(path, globals));
    if (target || node.kind !== 'traversal') refuse((await this.reach(node, target ?? 'Build', this.loaded)).problems);
    return node;
  }

  /** As `node`, for what a running traversal lists: nothing where `-f` leaves the project out. */
  async member(path: string, globals: Properties, target: TraversalTarget | undefined): Promise<Node | undefined> {
    const node = await settle(() => this.expander.nodes.narrow(this.get(path, globals), this.expander.framework));
    return node && this.node(node.path, node.globals, target);
  }

  /** MSBuild's evaluation where it had to be asked; otherwise one whose values may be unknown. See `read`. */
  project(node: Node): Promise<Project> {
    return this.read(node, (project) => project);
  }

  /** Reads from a node's evaluation. If `reader` meets an unknown value, it is called again with MSBuild's. */
  read<T>({ path, globals }: Node, reader: (project: Project) => T): Promise<T> {
    return settle(() => this.evaluations.read(path, globals, reader));
  }

  /** The graph of the same entry, read by another evaluator: as it was before a change. */
  async reload(graph: Graph, evaluator: Evaluator): Promise<Graph> {
    const loader = new GraphLoader({ evaluator, oracle: this.evaluations.oracle, cwd: this.cwd });
    return (await loader.inspect(graph.entry.path, graph.entry.globals, graph.target, this.expander.framework)).graph;
  }

  /** A project's references with what was learnt of their frameworks. Throws `Pending`. */
  referencesOf(node: ProjectNode): readonly ProjectReference[] {
    return this.expander.referencesOf(node);
  }

  private get(path: string, globals: Properties): Node {
    if (!this.evaluations.exists(path)) {
      refuse([missingProject({ path, globals, position: { file: path }, targets: [] }, this.cwd)]);
    }
    return this.expander.nodes.get(path, globals);
  }

  private async reach(
    node: Node,
    target: TraversalTarget,
    skip: ReadonlySet<string>,
  ): Promise<ReturnType<typeof walk>> {
    const walked = await settle(() => walk(this.expander, visitOf(node, target), skip, this.cwd));
    if (!walked.problems.some(({ severity }) => severity === 'error')) {
      for (const key of walked.visited) this.loaded.add(key);
    }
    return walked;
  }

  private noSuchFramework(file: string): InputError {
    const known = this.expander.nodes.frameworks().sort();
    const remedy = known.length ? `Give -f one of ${known.join(', ')}.` : 'Leave -f out.';
    return new InputError(GRAPH.noSuchFramework, `No project here targets ${this.expander.framework}. ${remedy}`, {
      file,
    });
  }
}

function refuse(problems: readonly Diagnostic[]): void {
  const problem = problems.find(({ severity }) => severity === 'error');
  if (!problem) return;
  const { code, message, file, line, column } = problem;
  throw new InputError(code, message, file ? { file, line, column } : undefined);
}
