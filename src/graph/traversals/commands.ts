import { GRAPH } from '../../diagnostics/codes/graph.js';
import { type Diagnostic, error, type Position, warning } from '../../diagnostics/diagnostic.js';
import { displayPath } from '../../diagnostics/format.js';
import type { Disk } from '../../msbuild/disk.js';
import type { Item, Project, Properties } from '../../msbuild/model.js';
import { resolveFrom } from '../../msbuild/paths.js';
import { append } from '../../platform/collections.js';
import { pathKey } from '../../platform/paths.js';
import { changeGlobals } from '../globals.js';
import type { CommandNode, Edge, Node, TraversalNode } from '../model.js';
import { nodeId } from '../node-id.js';
import type { Unfinished } from '../nodes.js';
import { parseProperties, type Reference } from '../reference.js';
import { entries } from '../values.js';
import { traversalMembers } from './steps.js';

const VERBS = ['Build', 'Clean', 'Test', 'Pack', 'Publish'] as const;

/** A path in an After or a Before attribute. */
interface Neighbour {
  readonly path: string;
  readonly position: Position;
}

/** All that the items of one command say of its place in the order. */
interface Declaration {
  readonly node: Unfinished<CommandNode>;
  /** The projects and traversals that it comes after, by node id. */
  readonly projects: Map<string, Reference>;
  /** By the key of the path, as is `before`. */
  readonly after: Map<string, Neighbour>;
  readonly before: Map<string, Neighbour>;
}

/**
 * The TraverseCommand items of a graph. One may name another that a later traversal file declares. Items with the same
 * folder and the same commands are one step, which has the order and the files of them all.
 */
export class Commands {
  /** Grows with each item that is read: what was worked out at a lower count may lack an edge. */
  itemsRead = 0;
  private readonly byId = new Map<string, Declaration>();
  private readonly byFolder = new Map<string, CommandNode[]>();
  private readonly byFollower = new Map<string, CommandNode[]>();

  constructor(
    private readonly disk: Disk,
    private readonly cwd: string,
  ) {}

  declare(traversal: Project): CommandNode[] {
    const nodes = traversal.items('TraverseCommand').map((item) => this.add(traversal, item));
    this.itemsRead += nodes.length;
    return nodes;
  }

  projectsBefore({ id }: CommandNode): Reference[] {
    return [...(this.byId.get(id)?.projects.values() ?? [])];
  }

  /** Edges to the commands that must run before a node: by their Before, or by its own After. */
  commandsBefore({ id, path }: Node): Edge[] {
    if (!this.byId.size) return [];
    const edges = (this.byFollower.get(pathKey(path)) ?? []).map((to) => ({ to, position: to.position, targets: [] }));
    for (const [folder, { position }] of this.byId.get(id)?.after ?? []) {
      for (const to of this.byFolder.get(folder) ?? []) edges.push({ to, position, targets: [] });
    }
    return edges;
  }

  problems(node: CommandNode): Diagnostic[] {
    const { after, before } = this.byId.get(node.id) ?? {};
    return [
      ...(this.disk.kind(node.path) === 'folder' ? [] : [this.missing('The folder', node)]),
      ...[...(after?.values() ?? [])].flatMap((named) => this.problemsOf('After', named)),
      ...[...(before?.values() ?? [])].flatMap((named) => this.problemsOf('Before', named)),
    ];
  }

  /** A traversal only lists other things, so it has no start that a command could come before. */
  problemsOfTraversal(traversal: TraversalNode): Diagnostic[] {
    return this.commandsBefore(traversal).map(({ position }) => {
      const message = `Before names ${displayPath(traversal.path, this.cwd)}, which only lists projects, so it orders nothing. Name the projects that need this command.`;
      return warning(GRAPH.unknownCommand, message, position);
    });
  }

  private add(traversal: Project, item: Item): CommandNode {
    const { position } = item;
    const { node, projects, after, before } = this.declarationOf(traversal, item);
    const paths = (name: string): string[] => entries(item.metadata(name)).map((to) => resolveFrom(traversal.path, to));
    const withPatterns = (known: readonly string[], name: string): string[] => [
      ...new Set([...known, ...entries(item.metadata(name).replaceAll('\\', '/'))]),
    ];
    node.inputs = withPatterns(node.inputs, 'Inputs');
    node.outputs = withPatterns(node.outputs, 'Outputs');
    for (const path of paths('After')) {
      after.set(pathKey(path), { path, position });
      if (this.disk.kind(path) !== 'file') continue;
      const globals = variantOf(traversal, path, item);
      projects.set(nodeId(path, globals), { path, globals, position, targets: [] });
    }
    for (const path of paths('Before')) {
      if (!before.has(pathKey(path))) append(this.byFollower, pathKey(path), node);
      before.set(pathKey(path), { path, position });
    }
    return node;
  }

  private declarationOf(traversal: Project, item: Item): Declaration {
    const path = resolveFrom(traversal.path, item.include);
    const commands = Object.fromEntries(
      VERBS.map((verb) => [verb, item.metadata(verb).trim()] as const).filter(([, command]) => command),
    );
    const id = nodeId(path, commands);
    const known = this.byId.get(id);
    if (known) return known;
    const { position } = item;
    const node: CommandNode = {
      kind: 'command',
      id,
      path,
      globals: {},
      position,
      commands,
      inputs: [],
      outputs: [],
      references: [],
    };
    const declaration: Declaration = { node, projects: new Map(), after: new Map(), before: new Map() };
    this.byId.set(id, declaration);
    append(this.byFolder, pathKey(path), node);
    return declaration;
  }

  private problemsOf(attribute: 'After' | 'Before', named: Neighbour): Diagnostic[] {
    const kind = this.disk.kind(named.path);
    if (!kind) return [this.missing(`The ${attribute} path`, named)];
    if (kind !== 'folder' || this.byFolder.has(pathKey(named.path))) return [];
    const message = `No TraverseCommand in this graph runs in ${displayPath(named.path, this.cwd)}, so it orders nothing. To name a project, give its file.`;
    return [warning(GRAPH.unknownCommand, message, named.position)];
  }

  private missing(what: string, { path, position }: Neighbour): Diagnostic {
    const message = `${what} ${displayPath(path, this.cwd)} of this TraverseCommand does not exist. Write paths relative to the traversal file.`;
    return error(GRAPH.missingCommandPath, message, position);
  }
}

/** The variant that the traversal lists, or else the one that it would. */
function variantOf(traversal: Project, path: string, item: Item): Properties {
  const listed = traversalMembers(traversal).find((member) => pathKey(member.path) === pathKey(path));
  if (listed) return listed.globals;
  return changeGlobals(traversal.globals, parseProperties(traversal.property('TraversalGlobalProperties'), item));
}
