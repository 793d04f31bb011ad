import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js';
import type { Project } from '../../msbuild/model.js';
import type { EvaluatedProject } from '../../msbuild/project.js';
import type { GraphLoader, Inspection } from '../loader.js';
import type { Node, ProjectNode } from '../model.js';
import type { XmlFiles } from '../xml-files.js';

/** What every check looks at. */
export interface Subject extends Inspection {
  readonly loader: GraphLoader;
  readonly files: XmlFiles;
  /** The nodes that build one framework. */
  readonly builds: readonly Build[];
  /** As output shows a path. */
  readonly show: (path: string) => string;
  /** The TypeScript evaluator's view, which knows where things are written; none where only MSBuild can load it. */
  readonly own: (node: Node) => EvaluatedProject | undefined;
  /** Asks MSBuild where `reader` meets an unknown value, and so may throw `Pending`. */
  readonly read: <T>(node: Node, reader: (project: Project) => T) => T;
}

export type Build = ProjectNode & { readonly framework: string };

/** A check may throw `Pending`, and is then run again. */
export type Check = (subject: Subject) => Diagnostic[];

/** Where the first of these properties that the repository sets was last set; failing that, the project file. */
export function placeOf({ own, read, files }: Subject, node: Node, ...properties: string[]): Position {
  const written = (name: string): Position | undefined =>
    read(node, (project) => files.of(project).flatMap((file) => files.named(file, name)))[0]?.position;
  const place = (name: string): Position | undefined => (own(node) ? own(node)?.positionOf(name) : written(name));
  return properties.map(place).find(Boolean) ?? { file: node.path, line: 1, column: 1 };
}

/** Marks a finding as being about a project, whose NoWarn can then silence it. */
export function about({ path }: Node, finding: Diagnostic): Diagnostic {
  return { ...finding, project: path };
}
