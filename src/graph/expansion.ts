import type { Diagnostic, Position } from '../diagnostics/diagnostic.js';
import type { Evaluations } from './evaluations.js';
import {
  type CommandNode,
  type Edge,
  type Node,
  type ProjectNode,
  TRAVERSAL_TARGETS,
  type TraversalNode,
  type TraversalTarget,
} from './model.js';
import { Nodes, type Unfinished } from './nodes.js';
import { gatherEach } from './pending.js';
import { type ProjectReference, projectReferences } from './projects/references.js';
import { shapeOf } from './projects/shape.js';
import { referencesTransitively, TransitiveVariants } from './projects/transitive.js';
import { Commands } from './traversals/commands.js';
import { Solutions } from './traversals/solutions.js';
import { Traversal, type TraversalContext } from './traversals/traversal.js';

/** A node that is asked for a target. */
export interface Visit {
  readonly node: Node;
  readonly target: TraversalTarget;
  /** Of the edge that leads to it; none from a node to its own inner builds or earlier steps. */
  readonly position?: Position;
}

export interface Expansion {
  readonly next: readonly Visit[];
  readonly problems: readonly Diagnostic[];
}

interface Connections {
  readonly edges: readonly Edge[];
  readonly problems: readonly Diagnostic[];
}

/** Fills in the edges of one node at a time. Calls may throw `Pending`, and are cheap when repeated. */
export class Expander implements TraversalContext {
  readonly nodes: Nodes;
  readonly commands: Commands;
  readonly solutions = new Solutions();
  private readonly variants: TransitiveVariants;
  private readonly traversals = new Map<Node, Traversal>();
  private readonly connections = new Map<Node, Connections>();

  constructor(
    readonly evaluations: Evaluations,
    readonly framework: string | undefined,
    cwd: string,
  ) {
    this.nodes = new Nodes(evaluations, cwd);
    this.variants = new TransitiveVariants(this.nodes, (node) => this.connect(node).edges);
    this.commands = new Commands(evaluations.evaluator.disk, cwd);
  }

  expand({ node, target }: Visit): Expansion {
    const expansion = node.kind === 'traversal' ? this.expandTraversal(node, target) : this.expandLeaf(node, target);
    const asked = this.evaluations.asked(node.id);
    if (asked) (node as Unfinished<Node>).asked = asked;
    return expansion;
  }

  /** What a project's own file and its solution ask for, with what was learnt of each reference's frameworks. */
  referencesOf({ path, globals }: ProjectNode): ProjectReference[] {
    const { evaluations } = this;
    const assignments = this.solutions.assignmentsOf(globals);
    return evaluations.read(path, globals, (project) =>
      projectReferences({ evaluations, project, shape: shapeOf(project), assignments }),
    );
  }

  private expandTraversal(node: TraversalNode, target: TraversalTarget): Expansion {
    const traversal = this.traversals.get(node) ?? new Traversal(node, this);
    this.traversals.set(node, traversal);
    const { step, problems } = traversal.step(target);
    const members = step.batches.flatMap((batch) => visitsOf(batch.edges, target));
    const next = [...step.first.map((first) => ({ node, target: first })), ...members];
    return { next, problems: [...problems, ...this.commands.problemsOfTraversal(node)] };
  }

  private expandLeaf(node: Unfinished<ProjectNode | CommandNode>, target: TraversalTarget): Expansion {
    const { edges, problems } = this.connect(node);
    const indirect = node.kind === 'project' ? this.transitiveEdges(node) : [];
    const commands = this.commands.commandsBefore(node);
    node.references = indirect.length || commands.length ? distinct(edges.concat(indirect, commands)) : edges;
    const next = visitsOf(node.references, target);
    if (node.kind === 'command') return { next, problems: [...problems, ...this.commands.problems(node)] };
    return { next: node.inner.map((inner) => visitOf(inner, target)).concat(next), problems };
  }

  private transitiveEdges(node: ProjectNode): Edge[] {
    const edges = this.variants.of(node);
    return edges.length && this.evaluations.read(node.path, node.globals, referencesTransitively) ? edges : [];
  }

  private connect(node: Unfinished<ProjectNode> | CommandNode): Connections {
    const known = this.connections.get(node);
    if (known) return known;
    if (node.kind === 'project' && !node.framework) {
      node.inner = gatherEach(node.frameworks, (framework) => this.nodes.inner(node, framework));
    }
    const references = node.kind === 'command' ? this.commands.projectsBefore(node) : this.referencesOf(node);
    const { edges, problems } = this.nodes.connect(references);
    const connections = { edges: distinct(edges), problems };
    // An item in a traversal that is read later may add to a command's.
    if (node.kind === 'project') this.connections.set(node, connections);
    return connections;
  }
}

/** A project passes Clean on to its references, and builds them for any other target. */
export function visitOf(node: Node, target: TraversalTarget, position?: Position): Visit {
  return { node, target: node.kind === 'traversal' || target === 'Clean' ? target : 'Build', position };
}

function visitsOf(edges: readonly Edge[], target: TraversalTarget): Visit[] {
  const visits: Visit[] = [];
  edges.forEach(({ to, targets, position }) => {
    const named = to.kind === 'traversal' && target === 'Build' ? traversalTargets(targets) : undefined;
    if (named?.length) for (const known of named) visits.push(visitOf(to, known, position));
    else visits.push(visitOf(to, target, position));
  });
  return visits;
}

function traversalTargets(names: readonly string[]): TraversalTarget[] {
  return TRAVERSAL_TARGETS.filter((known) => names.some((name) => name.toLowerCase() === known.toLowerCase()));
}

function distinct(edges: readonly Edge[]): readonly Edge[] {
  if (new Set(edges.map(({ to }) => to)).size === edges.length) return edges;
  return [...new Map(edges.map((edge) => [`${edge.to.id}\0${edge.targets.join(';')}`, edge])).values()];
}
