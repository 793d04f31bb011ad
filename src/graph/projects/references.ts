import type { Item, Project } from '../../msbuild/model.js';
import { resolveFrom } from '../../msbuild/paths.js';
import { ifKnown } from '../../msbuild/unknown.js';
import { pathKey } from '../../platform/paths.js';
import type { Evaluations } from '../evaluations.js';
import { changeGlobals, globalValue, hasAny, NO_PROPERTIES } from '../globals.js';
import { gatherEach } from '../pending.js';
import { globalsFor, type Reference } from '../reference.js';
import { usesTraversalSdk } from '../sdks.js';
import type { Assignment, Assignments } from '../traversals/solutions.js';
import { entries, isFalse, isTrue } from '../values.js';
import { globalsOfFramework, negotiate, type Provider } from './negotiation.js';
import { type Shape, shapeOf } from './shape.js';

const RUNTIME = ['RuntimeIdentifier', 'SelfContained'];
const NEGOTIATED = ['TargetFramework', ...RUNTIME];
const NATIVE = /\.(vcxproj|nativeproj)$/i;

export interface Referrer {
  readonly evaluations: Evaluations;
  readonly project: Project;
  readonly shape: Shape;
  /** Of the solution that is being built, if one is. */
  readonly assignments: Assignments | undefined;
}

export interface ProjectReference extends Reference {
  /** The frameworks on offer, where the referrer can use none of them. */
  readonly unusable?: readonly string[];
}

type Variant = Pick<ProjectReference, 'globals' | 'unusable'>;

/** The global properties that a project does not pass on: to any reference, and to one that no solution configures. */
interface Withheld {
  readonly fromAll: readonly string[];
  readonly fromUnassigned: readonly string[];
}

/** The builds that ResolveProjectReferences asks for, with exactly its global properties. */
export function projectReferences(referrer: Referrer): ProjectReference[] {
  const { project, shape } = referrer;
  const builds = shape.common && !shape.outer && isTrue(project.property('BuildProjectReferences') || 'true');
  let withheld: Withheld | undefined;
  const written = gatherEach(builds ? project.items('ProjectReference') : [], (item) => {
    const path = resolveFrom(project.path, item.include);
    const assigned = referrer.assignments?.get(pathKey(path));
    if (!isBuilt(project, item, assigned)) return undefined;
    withheld ??= withheldBy(project);
    return referenceOf(referrer, configure(item, path, assigned, withheld));
  });
  return referrer.assignments && !shape.outer ? [...written, ...solutionDependencies(referrer, written)] : written;
}

/** A reference once AssignProjectConfiguration has been over it. */
interface Configured {
  readonly item: Item;
  readonly path: string;
  /** SetConfiguration and SetPlatform. */
  readonly passed: string;
  readonly removed: readonly string[];
}

function referenceOf(referrer: Referrer, reference: Configured): ProjectReference | undefined {
  const { item, path } = reference;
  const targets = entries(item.metadata('Targets'));
  const variant = fixedVariant(referrer, reference) ?? negotiatedVariant(referrer, reference);
  if (!variant) return undefined;
  const { globals, unusable } = variant;
  return { path, globals, position: item.position, targets, use: useOf(item), unusable };
}

/** For a reference that MSBuild builds without asking for its frameworks. Nothing for any other. */
function fixedVariant(
  { evaluations, project }: Referrer,
  { item, path, passed, removed }: Configured,
): Variant | undefined {
  const fixed = item.metadata('SetTargetFramework');
  const skip = item.metadata('SkipGetTargetFrameworkProperties');
  const native = !skip && NATIVE.test(path);
  if (!fixed && !native && !isTrue(skip) && evaluations.exists(path)) return undefined;
  const gone = native ? [...removed, 'TargetFramework'] : removed;
  return { globals: globalsFor(item, project.globals, `${passed};${fixed}`, gone) };
}

function useOf(item: Item): ProjectReference['use'] {
  const referenced = ifKnown(() => item.metadata('ReferenceOutputAssembly'));
  if (referenced !== '' && !isTrue(referenced ?? '')) return undefined;
  const assets = ifKnown(() => item.metadata('PrivateAssets'));
  return assets && /\b(all|compile)\b/i.test(assets) ? 'private' : 'shared';
}

function isBuilt(project: Project, item: Item, assigned: Assignment | undefined): boolean {
  const unticked =
    assigned?.builds === false &&
    isTrue(project.property('OnlyReferenceAndBuildProjectsEnabledInSolutionConfiguration') || 'true');
  const written = item.metadata('BuildReference');
  return written ? isTrue(written) : !unticked;
}

function withheldBy(project: Project): Withheld {
  const listed = entries(project.property('_GlobalPropertiesToRemoveFromProjectReferences'));
  const keepsOutput =
    globalValue(project.globals, 'OutputPath') && isFalse(project.property('PassOutputPathToReferencedProjects'));
  const fromAll = keepsOutput ? [...listed, 'OutputPath'] : listed;
  const unsets = isTrue(
    project.property('ShouldUnsetParentConfigurationAndPlatform') || project.property('BuildingSolutionFile'),
  );
  return { fromAll, fromUnassigned: unsets ? [...fromAll, 'Configuration', 'Platform'] : fromAll };
}

function configure(item: Item, path: string, assigned: Assignment | undefined, withheld: Withheld): Configured {
  const shared = assigned ? withheld.fromAll : withheld.fromUnassigned;
  const own = entries(item.metadata('GlobalPropertiesToRemove'));
  const passed = assigned
    ? `Configuration=${assigned.configuration};Platform=${assigned.platform}`
    : `${item.metadata('SetConfiguration')};${item.metadata('SetPlatform')}`;
  return { item, path, passed, removed: own.length ? own.concat(shared) : shared };
}

/** Nothing for a script: it cannot answer GetTargetFrameworks, and MSBuild drops such a reference. */
function negotiatedVariant(
  { evaluations, project, shape }: Referrer,
  { item, path, passed, removed }: Configured,
): Variant | undefined {
  const inherited = globalsFor(item, project.globals, passed, removed);
  const globals = changeGlobals(inherited, NO_PROPERTIES, NEGOTIATED);
  const offered = evaluations.read(path, globals, offerOf);
  if (!offered) return undefined;
  const provider = { path, globals, shape: offered };
  const nearest = shape.framework && negotiate(evaluations, { name: shape.framework, project }, provider);
  if (!nearest)
    return { globals, unusable: shape.framework && offered.frameworks.length ? offered.frameworks : undefined };

  const runtime = hasAny(inherited, RUNTIME) && takesRuntime(evaluations, provider, nearest);
  if (!offered.outer)
    return { globals: runtime ? changeGlobals(inherited, NO_PROPERTIES, ['TargetFramework']) : globals };
  const gone = runtime ? removed : removed.concat(RUNTIME);
  return { globals: globalsFor(item, project.globals, `${passed};TargetFramework=${nearest}`, gone) };
}

function offerOf(project: Project): Shape | undefined {
  if (usesTraversalSdk(project)) return { common: false, frameworks: [], outer: false };
  const shape = shapeOf(project);
  return shape.common || project.targets.has('gettargetframeworks') ? shape : undefined;
}

/** RuntimeIdentifier and SelfContained reach only projects that are built for a runtime, such as programs. */
function takesRuntime(evaluations: Evaluations, provider: Provider, nearest: string): boolean {
  return evaluations.read(provider.path, globalsOfFramework(provider, nearest), (project) => {
    const agnostic = project.property('IsRidAgnostic');
    if (agnostic) return isFalse(agnostic);
    return Boolean(project.property('RuntimeIdentifier') || project.property('RuntimeIdentifiers'));
  });
}

function solutionDependencies({ project, assignments }: Referrer, written: readonly Reference[]): Reference[] {
  const dependencies = assignments?.get(pathKey(project.path))?.dependencies ?? [];
  return dependencies
    .filter(({ to }) => !written.some(({ path }) => pathKey(path) === pathKey(to.path)))
    .map(({ to, position }) => ({
      path: to.path,
      globals: changeGlobals(project.globals, to.globals, ['TargetFramework']),
      position,
      targets: [],
    }));
}
