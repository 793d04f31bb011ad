import { keyOf } from '../msbuild/letter-case.js';
import type { Project } from '../msbuild/model.js';
import { EvaluatedProject } from '../msbuild/project.js';
import { isSolution } from '../msbuild/solutions/solution.js';
import { readXml } from '../msbuild/xml/read.js';
import type { XmlElement } from '../msbuild/xml/tree.js';
import { groupBy } from '../platform/collections.js';
import type { Evaluations } from './evaluations.js';

/** Project files as they are written, for questions about every branch and not only the one that was taken. */
export class XmlFiles {
  private readonly byFile = new Map<string, ReadonlyMap<string, readonly XmlElement[]>>();

  constructor(private readonly evaluations: Evaluations) {}

  /** The project's file and its imports, but for those of the SDKs and packages that MSBuild loaded. */
  of(project: Project): string[] {
    const own = project instanceof EvaluatedProject;
    if (own && !this.byFile.has(project.path)) this.byFile.set(project.path, index(project.root));
    const imports = own ? project.imports : project.imports.filter((file) => !PACKAGED.test(file));
    return [project.path, ...imports].filter((file) => !isSolution(file) && this.evaluations.exists(file));
  }

  /** The elements of one name, in any letter case and at any depth. */
  named(file: string, name: string): readonly XmlElement[] {
    let byName = this.byFile.get(file);
    if (!byName) this.byFile.set(file, (byName = index(readXml(file))));
    return byName.get(keyOf(name)) ?? [];
  }

  /** Every property element of the project and its imports, each with its group. */
  properties(project: Project): { group: XmlElement; property: XmlElement }[] {
    return this.of(project)
      .flatMap((file) => this.named(file, 'PropertyGroup'))
      .flatMap((group) => group.children.map((property) => ({ group, property })));
  }
}

/** A NuGet package's files lie under its version. */
const PACKAGED = /[\\/]\d+\.\d+\.\d+[^\\/]*[\\/](sdk|build\w*)[\\/]/i;

function index(root: XmlElement): Map<string, XmlElement[]> {
  const elements = [root];
  for (const element of elements) for (const child of element.children) elements.push(child);
  return groupBy(elements, ({ name }) => keyOf(name));
}
