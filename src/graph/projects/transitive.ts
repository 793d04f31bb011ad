import { defaultFallbacks } from '../../frameworks/compatibility.js';
import { parseFramework } from '../../frameworks/framework.js';
import { nearestFramework } from '../../frameworks/nearest.js';
import type { Project } from '../../msbuild/model.js';
import { globalValue } from '../globals.js';
import type { Edge, ProjectNode } from '../model.js';
import type { Nodes } from '../nodes.js';
import { postOrder } from '../order.js';
import { usesSdk } from '../sdks.js';
import { isTrue } from '../values.js';

/** Whether it leads to a build that the project compiles against. */
function isDependency(edge: Edge): edge is Edge<ProjectNode> {
  return edge.use !== undefined && edge.to.kind === 'project';
}

export function referencesTransitively(project: Project): boolean {
  return usesSdk(project, 'Microsoft.NET.Sdk') && !isTrue(project.property('DisableTransitiveProjectReferences'));
}

/**
 * The SDK also references what a project's references do, and picks those frameworks anew. So a net10.0 program that
 * uses a netstandard2.0 library needs the net10.0 builds of what that library uses. Only such further variants are
 * found here, once for each framework: the rest of the closure is reached through the direct references anyway.
 */
export class TransitiveVariants {
  private readonly byFramework = new Map<string, Map<ProjectNode, readonly ProjectNode[]>>();

  constructor(
    private readonly nodes: Nodes,
    private readonly edgesOf: (node: ProjectNode) => readonly Edge[],
  ) {}

  /** Throws `Pending`. */
  of(node: ProjectNode): Edge[] {
    const { framework } = node;
    const direct = this.dependenciesOf(node);
    if (!framework || direct.every(({ to }) => to.framework === framework)) return [];
    const written = new Set(direct.map(({ to }) => to.path));
    const edges = direct.flatMap(({ to, position }) =>
      this.beneath(to, framework).map((variant) => ({ to: variant, position, targets: [], transitive: true })),
    );
    return edges.filter(({ to }) => !written.has(to.path));
  }

  private dependenciesOf(node: ProjectNode): Edge<ProjectNode>[] {
    return this.edgesOf(node).filter(isDependency);
  }

  /** The builds that a consumer of `framework` needs beneath `top`, where they differ from those that `top` uses. */
  private beneath(top: ProjectNode, framework: string): readonly ProjectNode[] {
    const known = this.byFramework.get(framework) ?? new Map<ProjectNode, readonly ProjectNode[]>();
    this.byFramework.set(framework, known);
    // A build for the same framework has edges to these variants itself.
    const flowing = (node: ProjectNode): ProjectNode[] =>
      node.framework === framework
        ? []
        : this.dependenciesOf(node).flatMap(({ to, use }) => (use === 'shared' ? to : []));
    const unknown = (node: ProjectNode): ProjectNode[] =>
      known.has(node) ? [] : flowing(node).map((next) => this.variant(next, framework));
    for (const node of postOrder([top], unknown)) {
      if (known.has(node)) continue;
      const variants = flowing(node).flatMap((next) => {
        const variant = this.variant(next, framework);
        return [...(variant === next ? [] : [variant]), ...(known.get(variant) ?? [])];
      });
      known.set(node, [...new Set(variants)]);
    }
    return known.get(top) ?? [];
  }

  /** The build of the same project that a consumer of `framework` would get. */
  private variant(node: ProjectNode, framework: string): ProjectNode {
    if (node.frameworks.length < 2 || !globalValue(node.globals, 'TargetFramework')) return node;
    const [own, offered] = [parseFramework(framework), node.frameworks.map(parseFramework)];
    const nearest = nearestFramework(own, offered, defaultFallbacks(own));
    const name = nearest && node.frameworks[offered.indexOf(nearest)];
    return (name && name !== node.framework ? this.nodes.inner(node, name) : undefined) ?? node;
  }
}
