import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Project } from '../../msbuild/model.js';
import { pathKey } from '../../platform/paths.js';
import type { Evaluations } from '../evaluations.js';
import type { Batch, CommandNode, Edge, Step, TraversalNode, TraversalTarget } from '../model.js';
import type { Nodes, Unfinished } from '../nodes.js';
import { gatherEach } from '../pending.js';
import type { Commands } from './commands.js';
import { asksForSkips, findSkips, type Skips } from './skips.js';
import { type Solutions, solutionStep } from './solutions.js';
import { type Member, traversalMembers, traversalStep, type WrittenStep } from './steps.js';

export interface TraversalContext {
  readonly evaluations: Evaluations;
  readonly nodes: Nodes;
  readonly solutions: Solutions;
  readonly commands: Commands;
  /** `-f`. */
  readonly framework: string | undefined;
}

export interface LoadedStep {
  readonly step: Step;
  readonly problems: readonly Diagnostic[];
}

/** What a traversal file or a solution says, whatever the target. */
interface Source {
  readonly skips: Skips;
  readonly commands: readonly CommandNode[];
  step(target: TraversalTarget): WrittenStep;
}

/** Loads the steps of one traversal node as they are asked for. Calls may throw `Pending`. */
export class Traversal {
  private source?: Source;
  private readonly loaded = new Map<TraversalTarget, LoadedStep>();

  constructor(
    private readonly node: Unfinished<TraversalNode>,
    private readonly context: TraversalContext,
  ) {}

  step(target: TraversalTarget): LoadedStep {
    let loaded = this.loaded.get(target);
    if (loaded) return loaded;
    this.source ??= this.node.solution ? this.readSolution() : this.readTraversal();
    loaded = this.load(this.source, target);
    this.loaded.set(target, loaded);
    this.node.steps = new Map([...this.node.steps, [target, loaded.step]]);
    this.node.skipped = [...this.source.skips.byPath.values()];
    return loaded;
  }

  private read<T>(reader: (project: Project) => T): T {
    return this.context.evaluations.read(this.node.path, this.node.globals, reader);
  }

  private readTraversal(): Source {
    const asked = this.read((project) => (asksForSkips(project) ? traversalMembers(project) : []));
    return {
      skips: findSkips(this.context.evaluations, this.node.path, asked),
      commands: this.read((project) => this.context.commands.declare(project)),
      step: (target) => this.read((project) => traversalStep(project, target)),
    };
  }

  private readSolution(): Source {
    const solution = this.context.evaluations.solution(this.node.path);
    const members = this.read((wrapper) => this.context.solutions.members(solution, wrapper));
    const asked = this.read(asksForSkips) ? members.filter((member) => !member.hasDependencies) : [];
    return {
      skips: findSkips(this.context.evaluations, solution.path, asked),
      commands: [],
      step: (target) => this.read((wrapper) => solutionStep(wrapper, members, target)),
    };
  }

  private load(source: Source, target: TraversalTarget): LoadedStep {
    const { batches: written, hooks, ...settings } = source.step(target);
    const problems = [...source.skips.warnings];
    const batches = gatherEach(written, ({ members, parallel }) => {
      const kept = members.filter((member) => !source.skips.byPath.has(pathKey(member.path)));
      const connected = this.connect(kept);
      for (const problem of connected.problems) problems.push(hooks === 'before' ? excused(problem) : problem);
      return { edges: connected.edges, parallel };
    });
    const commands = source.commands.filter((command) => command.commands[target] && !this.context.framework);
    batches.push({ edges: commands.map((to) => ({ to, position: to.position, targets: [] })), parallel: true });
    return { step: { ...settings, batches: tidy(batches), hooked: hooks !== 'none' }, problems };
  }

  private connect(members: readonly Member[]): ReturnType<Nodes['connect']> {
    const { evaluations, nodes, framework } = this.context;
    const { edges, problems } = nodes.connect(
      members.filter(({ optional, path }) => !optional || evaluations.exists(path)),
    );
    if (!framework) return { edges, problems };
    const narrowed = gatherEach(edges, (edge) => {
      const to = nodes.narrow(edge.to, framework);
      return to && { to, position: edge.position, targets: edge.targets };
    });
    return { edges: narrowed, problems };
  }
}

function excused(problem: Diagnostic): Diagnostic {
  const message = `${problem.message} The build fails unless one of this traversal's own targets writes the file or drops the reference.`;
  return { ...problem, severity: 'warning', message };
}

/** Drops repeated edges and empty batches, and joins parallel neighbours: nothing was meant to order those. */
function tidy(batches: readonly Batch[]): Batch[] {
  const seen = new Set<string>();
  const tidied: { edges: Edge[]; parallel: boolean }[] = [];
  for (const { edges, parallel } of batches) {
    let into = tidied.at(-1);
    if (!parallel || !into?.parallel) into = undefined;
    for (const edge of edges) {
      const key = `${edge.to.id}\0${edge.targets.join(';').toLowerCase()}`;
      if (seen.has(key)) continue;
      seen.add(key);
      if (!into) tidied.push((into = { edges: [], parallel }));
      into.edges.push(edge);
    }
  }
  return tidied;
}
