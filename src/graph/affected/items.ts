import { dirname } from 'node:path';
import type { Project } from '../../msbuild/model.js';
import type { EvaluatedProject } from '../../msbuild/project.js';
import { UnknownValue } from '../../msbuild/unknown.js';
import type { XmlElement } from '../../msbuild/xml/tree.js';
import type { XmlFiles } from '../xml-files.js';
import type { Changes } from './changes.js';
import type { Change } from './git.js';
import { isSource, matching } from './inputs.js';
import { includedFiles } from './named-files.js';

/** The item types that hold a project's sources. Unknown paths of any other type belong to the SDK or a package. */
const SOURCE_TYPES = ['additionalfiles', 'compile', 'content', 'embeddedresource', 'none', 'protobuf'];
const NO_FILE = '/no project names this/file';

/** A change of a file that is one of the project's items, or was. `real` is MSBuild's evaluation, or else `own`. */
export function changedItem(
  own: EvaluatedProject | undefined,
  real: Project,
  changes: Changes,
  files: XmlFiles,
): Change | undefined {
  const folder = dirname(real.path);
  const inside = new Set(changes.beneath(folder));
  const within = [...inside].filter((change) => isSource(folder, change));
  const asWritten = (): Change | undefined => matching(includedFiles(real, files), folder, changes);
  if (!own) return within[0] ?? asWritten();

  if (!within.length && !files.of(own).some((file) => looksOutside(file, files))) return undefined;

  // Only a type with an Include that cannot be evaluated could hold a file that nothing names.
  const unknown = own.typesThatMayHold(NO_FILE);
  const source = SOURCE_TYPES.find((type) => unknown.has(type));
  if (source && real === own) throw new UnknownValue(`the path of one of its ${source} items is not known`);
  // Those types may hold every path, so a file is an item only if a further type may hold it.
  const held = [...within, ...changes.all.filter((change) => !inside.has(change))].find(
    (change) => own.typesThatMayHold(change.path).size > unknown.size || (source && inside.has(change)),
  );
  return held ?? (unknown.size || changes.folders.length ? asWritten() : undefined);
}

/** Whether any item of a file may name or test a path outside the project's folder. Most projects have none. */
function looksOutside(file: string, files: XmlFiles): boolean {
  const tests = (element: XmlElement): boolean => /exists|\$\(\[/i.test(element.attribute('Condition') ?? '');
  const names = (item: XmlElement): boolean =>
    (item.name === 'ProjectReference' ? /[*?$@]/ : /\.\.|[$@%:]|(^|;)\s*[\\/]/).test(item.attribute('Include') ?? '');
  return files
    .named(file, 'ItemGroup')
    .some((group) => tests(group) || group.children.some((item) => tests(item) || names(item)));
}
