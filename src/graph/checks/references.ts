import { CHECK } from '../../diagnostics/codes/check.js';
import { type Diagnostic, error, type Position, warning } from '../../diagnostics/diagnostic.js';
import { NET_CORE, NET_FRAMEWORK, NET_STANDARD, parseFramework } from '../../frameworks/framework.js';
import type { Project } from '../../msbuild/model.js';
import { ifKnown } from '../../msbuild/unknown.js';
import { textOf } from '../../msbuild/xml/content.js';
import type { Node } from '../model.js';
import { nodeId } from '../node-id.js';
import { gather } from '../pending.js';
import { negotiate } from '../projects/negotiation.js';
import type { ProjectReference } from '../projects/references.js';
import { shapeOf } from '../projects/shape.js';
import { usesSdk, usesTraversalSdk } from '../sdks.js';
import { entries, isFalse, isTrue } from '../values.js';
import { faultInName } from './framework-names.js';
import { about, type Build, type Subject } from './subject.js';

/** The SDK marks an assembly as preview only when it targets the SDK's own version of .NET, which is at least this. */
const CURRENT_NET = 10;

/** One build compiling against another. */
export interface Use {
  readonly from: Build;
  readonly to: Build;
  readonly position: Position;
}

export function usesOf({ builds, loader }: Subject): Use[] {
  const byId = new Map(builds.map((build) => [build.id, build]));
  return gather(builds, (from) =>
    loader.referencesOf(from).flatMap(({ path, globals, position, use, unusable }) => {
      const to = byId.get(nodeId(path, globals));
      return to && use && !unusable ? { from, to, position } : [];
    }),
  );
}

export function checkCompatibility(subject: Subject): Diagnostic[] {
  const { builds, loader, show } = subject;
  const misnamed = new Set(gather(builds, (build) => (faultInName(subject, build) ? [build.path] : [])));
  const refusals = gather(builds, (build) =>
    loader.referencesOf(build).flatMap((reference) => {
      const { path, position } = reference;
      if (misnamed.has(build.path) || misnamed.has(path)) return [];
      const unusable = reference.unusable ?? refusedByRestore(subject, build, reference);
      if (!unusable) return [];
      const message = `${show(build.path)} targets ${build.framework}, which can use no framework of ${show(path)} (${unusable.join(', ')}). Give them a framework in common, or put a condition on the reference.`;
      return about(build, error(CHECK.incompatibleReference, message, position));
    }),
  );
  const fallbacks = usesOf(subject).flatMap(({ from, to, position }) => {
    const falls =
      parseFramework(to.framework).identifier === NET_FRAMEWORK &&
      [NET_CORE, NET_STANDARD].includes(parseFramework(from.framework).identifier);
    if (!falls || misnamed.has(to.path) || noWarnOf(subject, from).includes('NU1702')) return [];
    const message = `${show(from.path)} targets ${from.framework} and gets the .NET Framework build (${to.framework}) of ${show(to.path)}, which may fail at run time (NU1702). Add a compatible framework there.`;
    return about(from, warning(CHECK.fallbackReference, message, position));
  });
  return [...refusals, ...fallbacks];
}

/** A reference can keep MSBuild from comparing frameworks, but NuGet still compares them if its assembly is used. */
function refusedByRestore(
  { loader, read }: Subject,
  build: Build,
  reference: ProjectReference,
): readonly string[] | undefined {
  const { path, globals, use } = reference;
  const { evaluations } = loader;
  if (!use || !evaluations.exists(path)) return undefined;
  const shape = evaluations.read(path, globals, (project) =>
    usesTraversalSdk(project) ? undefined : shapeOf(project),
  );
  if (!shape?.frameworks.length) return undefined;
  const refused = (project: Project): boolean =>
    usesSdk(project, 'Microsoft.NET.Sdk') &&
    !negotiate(evaluations, { name: build.framework, project }, { path, globals, shape });
  return read(build, refused) ? shape.frameworks : undefined;
}

export function checkPreviewFeatures(subject: Subject): Diagnostic[] {
  const property = (build: Build, name: string): string =>
    subject.read(build, (project) => ifKnown(() => project.property(name)) ?? '');
  return gather(usesOf(subject), ({ from, to, position }) => {
    if (!isTrue(property(to, 'EnablePreviewFeatures')) || isTrue(property(from, 'EnablePreviewFeatures'))) return [];
    const marks = property(to, 'GenerateRequiresPreviewFeaturesAttribute');
    if (isFalse(marks) || noWarnOf(subject, from).includes('CA2252')) return [];
    const { identifier, version } = parseFramework(to.framework);
    const marked = isTrue(marks) || (identifier === NET_CORE && version[0] >= CURRENT_NET);
    const effect = marked
      ? 'so any use of it is error CA2252'
      : `so any use of it is error CA2252 under the SDK of ${to.framework}`;
    const message = `${subject.show(to.path)} sets EnablePreviewFeatures and ${subject.show(from.path)} does not, ${effect}. Set <EnablePreviewFeatures>true</EnablePreviewFeatures> here too.`;
    return [about(from, (marked ? error : warning)(CHECK.previewReference, message, position))];
  });
}

/** In upper case. Where the SDK's own additions make the value unknown, every code that the files write counts. */
export function noWarnOf({ read, files }: Subject, node: Node): readonly string[] {
  const written = (project: Project): string =>
    files
      .of(project)
      .flatMap((file) => files.named(file, 'NoWarn').map(textOf))
      .join(';');
  const list = read(node, (project) => ifKnown(() => project.property('NoWarn')) ?? written(project));
  return entries(list.toUpperCase().replace(/[,\s]/g, ';'));
}
