import { GRAPH } from '../../diagnostics/codes/graph.js';
import { type Diagnostic, error, warning } from '../../diagnostics/diagnostic.js';
import { displayPath } from '../../diagnostics/format.js';
import type { Disk } from '../../msbuild/disk.js';
import type { Item, Project, Properties } from '../../msbuild/model.js';
import { resolveFrom } from '../../msbuild/paths.js';
import { pathKey } from '../../platform/paths.js';
import { changeGlobals } from '../globals.js';
import type { CommandNode, Edge } from '../model.js';
import { nodeId } from '../node-id.js';
import { parseProperties, type Reference } from '../reference.js';
import { entries } from '../values.js';
import { traversalMembers } from './steps.js';

const VERBS = ['Build', 'Clean', 'Test', 'Pack', 'Publish'] as const;

interface Declaration {
  readonly node: CommandNode;
  /** The projects and traversals that it comes after. */
  readonly projects: readonly Reference[];
  readonly after: readonly string[];
  readonly before: readonly string[];
}

/** The TraverseCommand items of a graph. One may name another that a later traversal file declares. */
export class Commands {
  private readonly byId = new Map<string, Declaration>();
  private readonly byFolder = new Map<string, CommandNode[]>();
  private readonly byFollower = new Map<string, CommandNode[]>();

  constructor(
    private readonly disk: Disk,
    private readonly cwd: string,
  ) {}

  /** Grows with each new command: what was worked out at a smaller size may lack an edge. */
  get size(): number {
    return this.byId.size;
  }

  declare(traversal: Project): CommandNode[] {
    return traversal.items('TraverseCommand').map((item) => {
      const declaration = read(traversal, item, this.disk);
      const { node, before } = declaration;
      const known = this.byId.get(node.id);
      if (known) return known.node;
      this.byId.set(node.id, declaration);
      file(this.byFolder, node.path, node);
      for (const path of before) file(this.byFollower, path, node);
      return node;
    });
  }

  projectsBefore(node: CommandNode): readonly Reference[] {
    return this.byId.get(node.id)?.projects ?? [];
  }

  /** Edges to the commands that must run before a node: by their Before, or by its own After. */
  commandsBefore({ id, path }: { readonly id: string; readonly path: string }): Edge[] {
    if (!this.byId.size) return [];
    const edges = (this.byFollower.get(pathKey(path)) ?? []).map((to) => ({ to, position: to.position, targets: [] }));
    const own = this.byId.get(id);
    if (!own) return edges;
    const named = own.after.flatMap((folder) => this.byFolder.get(pathKey(folder)) ?? []);
    return [...edges, ...named.map((to) => ({ to, position: own.node.position, targets: [] }))];
  }

  problems({ id, path, position }: CommandNode): Diagnostic[] {
    const { after = [], before = [] } = this.byId.get(id) ?? {};
    const missing = (what: string, name: string): Diagnostic =>
      error(
        GRAPH.missingCommandPath,
        `${what} ${displayPath(name, this.cwd)} of this TraverseCommand does not exist. Write paths relative to the traversal file.`,
        position,
      );
    const problems = this.disk.kind(path) === 'folder' ? [] : [missing('The folder', path)];
    for (const named of [...after, ...before]) {
      const kind = this.disk.kind(named);
      if (!kind) problems.push(missing(after.includes(named) ? 'The After path' : 'The Before path', named));
      if (kind !== 'folder' || this.byFolder.has(pathKey(named))) continue;
      const message = `No TraverseCommand in this graph runs in ${displayPath(named, this.cwd)}, so it orders nothing. To name a project, give its file.`;
      problems.push(warning(GRAPH.unknownCommand, message, position));
    }
    return problems;
  }
}

function file(index: Map<string, CommandNode[]>, path: string, node: CommandNode): void {
  index.set(pathKey(path), [...(index.get(pathKey(path)) ?? []), node]);
}

function read(traversal: Project, item: Item, disk: Disk): Declaration {
  const { position } = item;
  const path = resolveFrom(traversal.path, item.include);
  const paths = (name: string): string[] => entries(item.metadata(name)).map((to) => resolveFrom(traversal.path, to));
  const patterns = (name: string): readonly string[] => entries(item.metadata(name).replaceAll('\\', '/'));
  const commands = Object.fromEntries(
    VERBS.map((verb) => [verb, item.metadata(verb).trim()] as const).filter(([, command]) => command),
  );
  const [after, before] = [paths('After'), paths('Before')];
  // One folder may have several commands, and a traversal that is built in two variants declares each twice.
  const node = { kind: 'command', id: nodeId(path, commands), path, globals: {}, position, commands } as const;
  return {
    node: { ...node, inputs: patterns('Inputs'), outputs: patterns('Outputs'), references: [] },
    projects: after
      .filter((named) => disk.kind(named) === 'file')
      .map((named) => ({ path: named, globals: variantOf(traversal, named, item), position, targets: [] })),
    after,
    before,
  };
}

/** The variant that the traversal lists, or else the one that it would. */
function variantOf(traversal: Project, path: string, item: Item): Properties {
  const listed = traversalMembers(traversal).find((member) => pathKey(member.path) === pathKey(path));
  if (listed) return listed.globals;
  return changeGlobals(traversal.globals, parseProperties(traversal.property('TraversalGlobalProperties'), item));
}
