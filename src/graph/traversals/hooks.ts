import { keyOf } from '../../msbuild/letter-case.js';
import type { Project, Target } from '../../msbuild/model.js';
import type { TraversalTarget } from '../model.js';
import { entries } from '../values.js';

/** Whether targets of the user run in a step: not at all, only once its projects are done, or before them too. */
export type Hooks = 'none' | 'after' | 'before';

/** The SDK's targets that MSBuild visits for each step, those whose condition is false included. */
const CHAINS: Readonly<Record<TraversalTarget, string>> = {
  Build: `BeforeBuild; BuildOnlySettings; PrepareForBuild; PreBuildEvent; BeforeResolveReferences; ResolveReferences;
    AfterResolveReferences; PostBuildEvent; CoreBuild; AfterBuild; AddImplicitDefineConstants; _PackAsBuildAfterTarget;
    GenerateTargetFrameworkDefineConstants; GenerateNETCompatibleDefineConstants; GeneratePlatformCompatibleDefineConstants;
    _CheckForBuildWithNoBuild; _CheckContainersPackage`,
  Clean: `BeforeClean; _SdkBeforeClean; UnmanagedUnregistration; CoreClean; CleanReferencedProjects; CleanPublishFolder;
    AfterClean; PrepareProjectReferences; AssignProjectConfiguration; _SplitProjectReferencesByFileExistence;
    _GetProjectReferenceTargetFrameworkProperties; _GetProjectReferencePlatformProperties; ResolvePackageAssets;
    ProcessFrameworkReferences; ResolveLockFileReferences; ResolveLockFileAnalyzers; ResolveLockFileCopyLocalFiles;
    IncludeTransitiveProjectReferences; ResolvePackageDependenciesForBuild; ValidateExecutableReferences;
    CollectPackageReferences`,
  Rebuild: '_SdkBeforeRebuild; BeforeRebuild; AfterRebuild',
  Test: '',
  VSTest: '',
  Pack: 'BeforeResolveReferences; ResolveReferences; AfterResolveReferences',
  Publish: 'AfterSdkPublish',
};

/** The targets of a chain that take their dependencies from a property. */
const EXTENSIBLE = new Set(['PrepareForBuild', 'ResolveReferences', 'CoreBuild', 'CoreClean'].map(keyOf));

/** A package that is added to a whole repository to act after a traversal's build. */
const ARTIFACTS_PACKAGE = 'microsoft.build.artifacts';

/** `first` are the steps that run before this one: they have hooks of their own. */
export function traversalHooks(project: Project, target: TraversalTarget, first: readonly string[]): Hooks {
  const chain = entries(CHAINS[target]);
  const standard = new Set([...chain, ...first].map(keyOf));
  const dependencies = [target, ...chain.filter((name) => EXTENSIBLE.has(keyOf(name)))].flatMap((name) =>
    entries(project.property(`${name}DependsOn`)),
  );
  if (dependencies.some((name) => !standard.has(keyOf(name)))) return 'before';
  if (target === 'Build' && (project.property('PreBuildEvent') || project.property('PostBuildEvent'))) return 'before';
  const hooks = solutionHooks(project, target, chain);
  return hooks === 'none' && bringsPackageTargets(project) ? 'after' : hooks;
}

/** The hooks on a step that runs `chain` and then `target`. A solution's steps have no chain. */
export function solutionHooks(project: Project, target: TraversalTarget, chain: readonly string[] = []): Hooks {
  if (target === 'Build' && project.defaultTargets.some((name) => keyOf(name) !== 'build')) return 'before';
  const initial = ['SkipProjects', 'GetProjectsToSkip', 'ValidateSolutionConfiguration', 'ValidateProjects'];
  const early = [...project.initialTargets, ...initial, ...chain];
  if (takesPart(project, [...early, target], early)) return 'before';
  return takesPart(project, [...early, target], [...early, target]) ? 'after' : 'none';
}

/** Whether a target of the repository runs in the outer build of a multi-targeted project before its inner builds. */
export function preparesInnerBuilds(project: Project): boolean {
  const early = [...project.initialTargets, '_SetBuildInnerTarget', '_ComputeTargetFrameworkItems'];
  return (
    project.targets.has('build') ||
    project.defaultTargets.some((name) => keyOf(name) !== 'build') ||
    takesPart(project, [...early, 'DispatchToInnerBuilds'], early)
  );
}

/** Whether a user's target is, or runs before, one of `started`, or runs after one of `finished`. */
function takesPart(project: Project, started: readonly string[], finished: readonly string[]): boolean {
  const before = new Set(started.map(keyOf));
  const after = new Set(finished.map(keyOf));
  const waiting = new Set(project.targets.values());
  const reached = ({ name, beforeTargets, afterTargets }: Target): boolean =>
    before.has(keyOf(name)) ||
    beforeTargets.some((other) => before.has(keyOf(other))) ||
    afterTargets.some((other) => after.has(keyOf(other)));
  for (;;) {
    const target = [...waiting].find(reached);
    if (!target) return false;
    if (target.mayRun || (before.has(keyOf(target.name)) && !after.has(keyOf(target.name)))) return true;
    // What is hooked to a target runs even when that target's condition is false.
    waiting.delete(target);
    before.add(keyOf(target.name));
    after.add(keyOf(target.name));
  }
}

/**
 * A package's targets cannot be seen before the restore. One that the traversal file asks for itself is taken to have
 * some; those that reach it through Directory.Build.props are there for the compiler.
 */
function bringsPackageTargets(project: Project): boolean {
  return project
    .items('PackageReference')
    .some(({ include, position }) => position.file === project.path || keyOf(include) === ARTIFACTS_PACKAGE);
}
