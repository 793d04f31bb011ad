import { GRAPH } from '../diagnostics/codes/graph.js';
import { type Diagnostic, InputError } from '../diagnostics/diagnostic.js';
import { parseFramework, sameFramework, UNSUPPORTED } from '../frameworks/framework.js';
import type { Project, Properties } from '../msbuild/model.js';
import { isSolution } from '../msbuild/solutions/solution.js';
import type { Evaluations } from './evaluations.js';
import { changeGlobals } from './globals.js';
import { missingProject } from './missing.js';
import type { Edge, Node, ProjectNode } from './model.js';
import { nodeId } from './node-id.js';
import { gatherEach } from './pending.js';
import { shapeOf } from './projects/shape.js';
import type { Reference } from './reference.js';
import { usesTraversalSdk } from './sdks.js';
import { preparesInnerBuilds } from './traversals/hooks.js';

/** A node while its edges are being filled in. */
export type Unfinished<T> = { -readonly [Key in keyof T]: T[Key] };

/** Far above configurations times platforms times frameworks. */
const MOST_VARIANTS = 1000;

/** Makes the one node of each file and set of global properties, as yet without edges. Calls may throw `Pending`. */
export class Nodes {
  private readonly byId = new Map<string, Node>();
  private readonly variants = new Map<string, number>();

  constructor(
    private readonly evaluations: Evaluations,
    private readonly cwd: string,
  ) {}

  get(path: string, globals: Properties): Node {
    const id = nodeId(path, globals);
    let node = this.byId.get(id);
    if (node) return node;
    node = isSolution(path)
      ? { kind: 'traversal', id, path, globals, solution: true, steps: new Map(), skipped: [], hasPackages: false }
      : this.evaluations.read(path, globals, (project) => describe(id, path, globals, project));
    this.byId.set(id, node);
    this.count(path);
    return node;
  }

  /** The edges, and an error for each reference to a file that does not exist. */
  connect(references: readonly Reference[]): { edges: Edge[]; problems: Diagnostic[] } {
    const problems: Diagnostic[] = [];
    const edges = gatherEach(references, (reference) => {
      const { path, globals, position, targets, use } = reference;
      if (this.evaluations.exists(path)) return { to: this.get(path, globals), position, targets, use };
      problems.push(missingProject(reference, this.cwd));
      return undefined;
    });
    return { edges, problems };
  }

  inner(outer: ProjectNode, framework: string): ProjectNode | undefined {
    const node = this.get(outer.path, changeGlobals(outer.globals, { TargetFramework: framework }));
    return node.kind === 'project' ? node : undefined;
  }

  /** What `-f` leaves of a node: its build for that framework, or nothing. A traversal stays, to narrow its own list. */
  narrow(node: Node, framework: string | undefined): Node | undefined {
    if (!framework || node.kind === 'traversal') return node;
    if (node.kind === 'command') return undefined;
    if (node.framework) return namesFramework(node.framework, framework) ? node : undefined;
    const name = node.frameworks.find((own) => namesFramework(own, framework));
    return name === undefined ? undefined : this.inner(node, name);
  }

  /** Every framework that a project met so far targets. */
  frameworks(): string[] {
    return [...new Set([...this.byId.values()].flatMap((node) => (node.kind === 'project' ? node.frameworks : [])))];
  }

  private count(path: string): void {
    const count = (this.variants.get(path) ?? 0) + 1;
    this.variants.set(path, count);
    if (count <= MOST_VARIANTS) return;
    const message = `This project is reached with more than ${MOST_VARIANTS} sets of global properties. Look for a cycle of references whose AdditionalProperties change each time round.`;
    throw new InputError(GRAPH.endlessVariants, message, { file: path });
  }
}

// Each kind of node is written out in full: V8 gives an object that was made by spreading a class of its own, and
// every later read of a node would pay for that.
function describe(id: string, path: string, globals: Properties, project: Project): Node {
  if (usesTraversalSdk(project)) {
    const hasPackages = project.items('PackageReference').length > 0;
    return { kind: 'traversal', id, path, globals, solution: false, steps: new Map(), skipped: [], hasPackages };
  }
  const { outer, common, frameworks, framework } = shapeOf(project);
  const preparesInner = outer && preparesInnerBuilds(project);
  return {
    kind: 'project',
    id,
    path,
    globals,
    common,
    frameworks,
    framework,
    inner: [],
    preparesInner,
    references: [],
  };
}

function namesFramework(own: string, wanted: string): boolean {
  if (own.toLowerCase() === wanted.toLowerCase()) return true;
  return parseFramework(own).identifier !== UNSUPPORTED && sameFramework(parseFramework(own), parseFramework(wanted));
}
