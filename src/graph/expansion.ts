import type { Diagnostic, Position } from '../diagnostics/diagnostic.js';
import { type Evaluations, gather } from './evaluations.js';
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
import { type ProjectReference, projectReferences } from './projects/references.js';
import { shapeOf } from './projects/shape.js';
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

type Connections = ReturnType<Nodes['connect']>;

/** Fills in the edges of one node at a time. Calls may throw `Pending`, and are cheap when repeated. */
export class Expander implements TraversalContext {
  readonly nodes: Nodes;
  readonly commands: Commands;
  readonly solutions = new Solutions();
  private readonly traversals = new Map<Node, Traversal>();
  private readonly connections = new Map<Node, Connections>();

  constructor(
    readonly evaluations: Evaluations,
    readonly framework: string | undefined,
    cwd: string,
  ) {
    this.nodes = new Nodes(evaluations, cwd);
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
    const members = step.batches.flatMap((batch) => batch.edges.flatMap((edge) => visitsOf(edge, target)));
    return { next: [...step.first.map((first) => ({ node, target: first })), ...members], problems };
  }

  private expandLeaf(node: Unfinished<ProjectNode | CommandNode>, target: TraversalTarget): Expansion {
    const { edges, problems } = this.connections.get(node) ?? this.connect(node);
    const commands = this.commands.commandsBefore(node);
    node.references = commands.length ? [...edges, ...commands] : edges;
    const next = node.references.flatMap((edge) => visitsOf(edge, target));
    if (node.kind === 'command') return { next, problems: [...problems, ...this.commands.problems(node)] };
    return { next: [...node.inner.map((inner) => ({ node: inner, target })), ...next], problems };
  }

  private connect(node: Unfinished<ProjectNode> | CommandNode): Connections {
    if (node.kind === 'project' && !node.framework) {
      node.inner = gather(node.frameworks, (framework) => this.nodes.inner(node, framework));
    }
    const references = node.kind === 'command' ? this.commands.projectsBefore(node) : this.referencesOf(node);
    const { edges, problems } = this.nodes.connect(references);
    const connections = { edges: distinct(edges), problems };
    this.connections.set(node, connections);
    return connections;
  }
}

/** A project passes Clean on to its references, and builds them for any other target. */
export function visitOf(node: Node, target: TraversalTarget, position?: Position): Visit {
  return { node, target: node.kind === 'traversal' || target === 'Clean' ? target : 'Build', position };
}

function visitsOf({ to, targets, position }: Edge, target: TraversalTarget): Visit[] {
  if (to.kind !== 'traversal' || !targets.length || target !== 'Build') return [visitOf(to, target, position)];
  const named = TRAVERSAL_TARGETS.filter((known) => targets.some((name) => name.toLowerCase() === known.toLowerCase()));
  return (named.length ? named : [target]).map((known) => visitOf(to, known, position));
}

function distinct(edges: readonly Edge[]): Edge[] {
  return [...new Map(edges.map((edge) => [`${edge.to.id}\0${edge.targets.join(';')}`, edge])).values()];
}
