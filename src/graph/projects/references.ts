import { extname } from 'node:path';
import type { Item, Project, Properties } from '../../msbuild/model.js';
import { resolveFrom } from '../../msbuild/written-path.js';
import { pathKey } from '../../platform/paths.js';
import { type Evaluations, gather } from '../evaluations.js';
import { changeGlobals, globalsFor, globalValue, type Reference } from '../reference.js';
import type { Assignments } from '../traversals/solutions.js';
import { entries, ifKnown, isFalse, isTrue, usesTraversalSdk } from '../values.js';
import { globalsOfFramework, negotiate, type Provider } from './negotiation.js';
import { type Shape, shapeOf } from './shape.js';

const RUNTIME = ['RuntimeIdentifier', 'SelfContained'];

export interface Referrer {
  readonly evaluations: Evaluations;
  readonly project: Project;
  readonly shape: Shape;
  /** Of the solution that is being built, if one is. */
  readonly assignments: Assignments | undefined;
}

export interface ProjectReference extends Reference {
  /** Whether the referrer compiles against it, and whether the referrer's dependants then do too. */
  readonly use?: 'private' | 'shared';
  /** The frameworks on offer, where the referrer can use none of them. */
  readonly unusable?: readonly string[];
}

/** The builds that ResolveProjectReferences asks for, with exactly its global properties. */
export function projectReferences(referrer: Referrer): ProjectReference[] {
  const { project, shape } = referrer;
  const builds = shape.common && !shape.outer && isTrue(project.property('BuildProjectReferences') || 'true');
  const written = builds ? gather(project.items('ProjectReference'), (item) => referenceOf(referrer, item)) : [];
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

function referenceOf(referrer: Referrer, item: Item): ProjectReference[] {
  const reference = configure(referrer, item);
  if (!reference) return [];
  const { path, passed, removed } = reference;
  const call = { use: useOf(item), path, position: item.position, targets: entries(item.metadata('Targets')) };
  const fixed = item.metadata('SetTargetFramework');
  const skip = item.metadata('SkipGetTargetFrameworkProperties');
  const native = !skip && ['.vcxproj', '.nativeproj'].includes(extname(path).toLowerCase());
  if (fixed || native || isTrue(skip) || !referrer.evaluations.exists(path)) {
    const gone = native ? [...removed, 'TargetFramework'] : removed;
    return [{ ...call, globals: globalsFor(item, referrer.project.globals, `${passed};${fixed}`, gone) }];
  }
  const negotiated = negotiatedGlobals(referrer, reference);
  return negotiated ? [{ ...call, ...negotiated }] : [];
}

function useOf(item: Item): ProjectReference['use'] {
  if (!isTrue(ifKnown(() => item.metadata('ReferenceOutputAssembly') || 'true') ?? '')) return undefined;
  return /\b(all|compile)\b/i.test(ifKnown(() => item.metadata('PrivateAssets')) ?? '') ? 'private' : 'shared';
}

function configure({ project, assignments }: Referrer, item: Item): Configured | undefined {
  const path = resolveFrom(project.path, item.include);
  const assigned = assignments?.get(pathKey(path));
  const unticked =
    assigned?.builds === false &&
    isTrue(project.property('OnlyReferenceAndBuildProjectsEnabledInSolutionConfiguration') || 'true');
  if (!isTrue(item.metadata('BuildReference') || String(!unticked))) return undefined;

  const removed = [
    ...entries(item.metadata('GlobalPropertiesToRemove')),
    ...entries(project.property('_GlobalPropertiesToRemoveFromProjectReferences')),
  ];
  if (globalValue(project.globals, 'OutputPath') && isFalse(project.property('PassOutputPathToReferencedProjects'))) {
    removed.push('OutputPath');
  }
  if (assigned) {
    return { item, path, removed, passed: `Configuration=${assigned.configuration};Platform=${assigned.platform}` };
  }
  if (
    isTrue(project.property('ShouldUnsetParentConfigurationAndPlatform') || project.property('BuildingSolutionFile'))
  ) {
    removed.push('Configuration', 'Platform');
  }
  return { item, path, removed, passed: `${item.metadata('SetConfiguration')};${item.metadata('SetPlatform')}` };
}

/** Nothing for a script: it cannot answer GetTargetFrameworks, and MSBuild drops such a reference. */
function negotiatedGlobals(
  { evaluations, project, shape }: Referrer,
  { item, path, passed, removed }: Configured,
): Pick<ProjectReference, 'globals' | 'unusable'> | undefined {
  const globals = globalsFor(item, project.globals, passed, [...removed, 'TargetFramework', ...RUNTIME]);
  const offered = evaluations.read(path, globals, offerOf);
  if (!offered) return undefined;
  const provider = { path, globals, shape: offered };
  const nearest = shape.framework && negotiate(evaluations, { name: shape.framework, project }, provider);

  const picked = offered.outer && nearest;
  const runtime = passesRuntime(evaluations, globalsFor(item, project.globals, passed, removed), provider, nearest);
  const gone = [...removed, ...(picked ? [] : ['TargetFramework']), ...(runtime ? [] : RUNTIME)];
  const final =
    picked || runtime
      ? globalsFor(item, project.globals, picked ? `${passed};TargetFramework=${picked}` : passed, gone)
      : globals;
  const unusable = shape.framework && !nearest && offered.frameworks.length;
  return unusable ? { globals: final, unusable: offered.frameworks } : { globals: final };
}

function offerOf(project: Project): Shape | undefined {
  if (usesTraversalSdk(project)) return { common: false, frameworks: [], outer: false };
  const shape = shapeOf(project);
  return shape.common || project.targets.has('gettargetframeworks') ? shape : undefined;
}

/** RuntimeIdentifier and SelfContained reach only projects that are built for a runtime, such as programs. */
function passesRuntime(evaluations: Evaluations, offered: Properties, provider: Provider, nearest = ''): boolean {
  if (!nearest || RUNTIME.every((name) => globalValue(offered, name) === undefined)) return false;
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
