import { InputError } from '../../diagnostics/diagnostic.js';
import type { Project } from '../../msbuild/model.js';
import { readXml } from '../../msbuild/xml/read.js';
import { XmlElement } from '../../msbuild/xml/tree.js';
import { entries, isTrue } from '../values.js';

/**
 * The packages, in lower case, whose PackageVersion elements differ between two states of Directory.Packages.props.
 * Nothing where anything else differs, or none of those does.
 */
export function changedVersions(path: string, before: Uint8Array): Set<string> | undefined {
  let old: Split, now: Split;
  try {
    [old, now] = [split(readXml(path, before)), split(readXml(path))];
  } catch (thrown) {
    if (thrown instanceof InputError) return undefined;
    throw thrown;
  }
  const ids = [...old.versions.keys(), ...now.versions.keys()];
  const changed = new Set(ids.filter((id) => old.versions.get(id) !== now.versions.get(id)));
  return old.rest === now.rest && changed.size ? changed : undefined;
}

/**
 * Whether a project's restore can use one of these central versions. With transitive pinning a version also holds for
 * what other packages bring in, which only a restore can list: then any package at all counts.
 */
export function usesVersions(project: Project, ids: ReadonlySet<string>, inheritsPackages: () => boolean): boolean {
  const packages = project.items('PackageReference');
  if (packages.some((item) => ids.has(item.include.toLowerCase()) && !item.metadata('VersionOverride'))) return true;
  return isTrue(project.property('CentralPackageTransitivePinningEnabled')) && inheritsPackages();
}

interface Split {
  /** For each package, the text of its elements and the groups that they are in. */
  readonly versions: ReadonlyMap<string, string>;
  readonly rest: string;
}

function split(root: XmlElement): Split {
  const versions = new Map<string, string>();
  const describe = (element: XmlElement, within: string): string => {
    const tag = JSON.stringify([element.name, ...element.attributes.flatMap(({ name, value }) => [name, value])]);
    const content = element.nodes.map((node) =>
      node instanceof XmlElement ? describe(node, within + tag) : node.kind === 'comment' ? '' : node.text,
    );
    const text = `${tag}(${content.join('')})`;
    const ids = element.attribute('Include') ?? element.attribute('Update') ?? '';
    if (element.name !== 'PackageVersion' || !ids || /[$@%*?]/.test(ids)) return text;
    for (const id of entries(ids.toLowerCase())) versions.set(id, (versions.get(id) ?? '') + within + text);
    return '';
  };
  return { versions, rest: describe(root, '') };
}
