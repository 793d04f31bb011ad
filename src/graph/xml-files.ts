import type { Project } from '../msbuild/model.js';
import { readXml } from '../msbuild/xml/read.js';
import type { XmlElement } from '../msbuild/xml/tree.js';
import { postOrder } from './order.js';

/** Project files as they are written, for questions about every branch and not only the one that was taken. */
export class XmlFiles {
  private readonly byFile = new Map<string, readonly XmlElement[]>();

  /** Every element of a file. */
  elements(file: string): readonly XmlElement[] {
    const elements = this.byFile.get(file) ?? postOrder([readXml(file)], (element) => element.children);
    this.byFile.set(file, elements);
    return elements;
  }

  /** Every property element of the project and its imports, each with its group. */
  properties(project: Project): { group: XmlElement; property: XmlElement }[] {
    return [project.path, ...project.imports]
      .filter((file) => !/\.sln[xf]?$/i.test(file))
      .flatMap((file) => this.elements(file).filter(({ name }) => name === 'PropertyGroup'))
      .flatMap((group) => group.children.map((property) => ({ group, property })));
  }
}

export function textOf(element: XmlElement): string {
  return element.nodes.map((node) => ('kind' in node && node.kind !== 'comment' ? node.text : '')).join('');
}
