import { dirname } from 'node:path';
import type { Project } from '../../msbuild/model.js';
import type { EvaluatedProject } from '../../msbuild/project.js';
import { ifKnown } from '../../msbuild/unknown.js';
import { isInside, pathKey } from '../../platform/paths.js';
import type { Evaluations } from '../evaluations.js';
import type { CommandNode, Graph, Node, ProjectNode } from '../model.js';
import { successorsOf } from '../order.js';
import { gather } from '../pending.js';
import { XmlFiles } from '../xml-files.js';
import { ancestorsOf, type Changes } from './changes.js';
import type { Change } from './git.js';
import { evaluationChanges, isSource, matching } from './inputs.js';
import { changedItem } from './items.js';
import { calledProjects, namedFiles } from './named-files.js';
import { usesVersions } from './packages.js';
import type { SettingsFiles } from './settings.js';

export interface ChangeContext {
  readonly graph: Graph;
  readonly evaluations: Evaluations;
  readonly changes: Changes;
  readonly settings: SettingsFiles;
  /** For each Directory.Packages.props in which only versions changed, the packages. */
  readonly versions: ReadonlyMap<Change, ReadonlySet<string>>;
}

/** Finds a change among a node's own inputs. Calls may throw `Pending`. */
export class DirectChanges {
  /** By path, the projects that a project's own targets build. It fills as `of` is called. */
  readonly calls = new Map<string, readonly string[]>();
  private readonly files: XmlFiles;
  /** By the folder of the nearest project or command above the file. */
  private readonly owned = new Map<string, Change>();
  private withPackages?: ReadonlySet<Node>;

  constructor(private readonly context: ChangeContext) {
    this.files = new XmlFiles(context.evaluations);
    const folders = new Set(context.graph.nodes.flatMap((node) => (node.kind === 'traversal' ? [] : folderKey(node))));
    for (const change of context.changes.all) {
      const folder = ancestorsOf(change.path).find((above) => folders.has(pathKey(above)));
      if (folder && !this.owned.has(pathKey(folder)) && isSource(folder, change))
        this.owned.set(pathKey(folder), change);
    }
  }

  of(node: ProjectNode | CommandNode): Change | undefined {
    const { changes, settings, evaluations } = this.context;
    if (node.kind === 'command') {
      if (node.inputs.length) return matching(node.inputs, node.path, changes);
      return changes.of(node.path) ?? changes.beneath(node.path)[0];
    }
    const plain =
      changes.of(node.path) ?? this.owned.get(folderKey(node)) ?? settings.global ?? settings.ofProject(node.path);
    if (plain) return plain;
    const own = evaluations.own(node.path, node.globals);
    // Items come first: the files that their conditions test for are noted as they are read.
    return evaluations.read(
      node.path,
      node.globals,
      (real) => this.ofItems(own, real) ?? this.ofEvaluation(node, own, real),
    );
  }

  private ofEvaluation(node: ProjectNode, own: EvaluatedProject | undefined, real: Project): Change | undefined {
    return evaluationChanges(own, real, this.context.changes).find((change) => {
      const ids = this.context.versions.get(change);
      return !ids || (node.framework && usesVersions(real, ids, () => this.reachesPackages(node)));
    });
  }

  private ofItems(own: EvaluatedProject | undefined, real: Project): Change | undefined {
    const { changes, settings } = this.context;
    const sources = (): string[] => ifKnown(() => real.items('Compile').map((item) => item.metadata('FullPath'))) ?? [];
    return (
      changedItem(own, real, changes, this.files) ??
      matching(namedFiles(real, this.files), dirname(real.path), changes) ??
      settings.ofSources(sources) ??
      settings.ofPackages(real) ??
      this.ofCalls(real)
    );
  }

  /** A project that is only called may not be in the graph, so its folder stands for it. */
  private ofCalls(project: Project): Change | undefined {
    const called = calledProjects(project, this.files).filter((path) => !isInside(dirname(path), project.path));
    if (called.length) this.calls.set(project.path, [...(this.calls.get(project.path) ?? []), ...called]);
    const sourcesIn = (folder: string): Change[] =>
      this.context.changes.beneath(folder).filter((change) => isSource(folder, change));
    return called.map(dirname).flatMap(sourcesIn)[0];
  }

  /** Whether the project, or one that it references, has a package. */
  private reachesPackages(project: ProjectNode): boolean {
    const { graph, evaluations } = this.context;
    if (!this.withPackages) {
      const found = new Set<Node>(
        gather(graph.nodes, (node) =>
          node.kind === 'project' && node.framework && evaluations.read(node.path, node.globals, hasPackages)
            ? [node]
            : [],
        ),
      );
      for (const node of graph.nodes) if (successorsOf(node).some((next) => found.has(next))) found.add(node);
      this.withPackages = found;
    }
    return this.withPackages.has(project);
  }
}

function hasPackages(project: Project): boolean {
  return project.items('PackageReference').length > 0;
}

function folderKey({ kind, path }: Node): string {
  return pathKey(kind === 'command' ? path : dirname(path));
}
