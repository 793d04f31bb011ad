import { InputError, type Position } from '../diagnostics/diagnostic.js';
import { readXml } from '../msbuild/xml/read.js';
import type { XmlElement } from '../msbuild/xml/tree.js';

/**
 * MSBuild tells the file that added an item, but not the line. This takes the element that spells the item's file name,
 * or else the only one that could have made it.
 */
export function itemPosition(file: string, type: string, include: string): Position {
  let elements: XmlElement[];
  try {
    elements = [readXml(file)];
  } catch (thrown) {
    if (thrown instanceof InputError) return { file };
    throw thrown;
  }
  for (const { name, children } of elements) if (name !== 'Target') for (const child of children) elements.push(child);
  const written = (element: XmlElement): string => element.attribute('Include') ?? '';
  const adding = elements.filter((element) => element.name.toLowerCase() === type.toLowerCase() && written(element));
  const name = include.replace(/^.*[\\/]/, '');
  const spelt = adding.find((element) =>
    written(element)
      .split(/[\\/;]/)
      .some((part) => part.trim() === name),
  );
  const computed = adding.filter((element) => /[*?$@]/.test(written(element)));
  return (spelt ?? (computed.length === 1 ? computed[0] : undefined))?.position ?? { file };
}
