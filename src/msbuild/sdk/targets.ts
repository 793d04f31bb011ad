// What Microsoft.NET.Sdk does after the body of a project. An outer build, which has no framework yet, gets less.
import { BUILD_TARGETS } from './directory-files.js';
import { FRAMEWORK_DEFAULTS, FRAMEWORK_INFERENCE, LATE_FRAMEWORK_DEFAULTS, TOOL_PACKING } from './frameworks.js';
import { CENTRAL_PACKAGES, COMMON_ITEMS, LATE_ITEMS } from './items.js';
import { ITEM_EXCLUDES, OUTPUT_FILES, OUTPUT_FOLDERS } from './outputs.js';
import { is, keep, orElse, targetList } from './rules.js';
import { leaveToSdk, type Model, type Rules } from './stage.js';

const IDENTITY: Rules = {
  Configuration: orElse('Debug'),
  Platform: orElse('AnyCPU'),
  PlatformName: orElse((view) => view.now('Platform')),
  VersionPrefix: orElse((view) => (view.before('Version') ? undefined : '1.0.0')),
  Version: orElse((view) => [view.now('VersionPrefix'), view.now('VersionSuffix')].filter(Boolean).join('-')),
};

/** Between the body and the project's .user file. */
export const SDK_TARGETS: Model = {
  properties: {
    ...IDENTITY,
    ...FRAMEWORK_INFERENCE,
    ...OUTPUT_FOLDERS,
    IsCrossTargetingBuild: keep,
    AppendRuntimeIdentifierToOutputPath: orElse('true'),
  },
};

export const OUTER_SDK_TARGETS: Model = {
  properties: { ...IDENTITY, ...OUTPUT_FOLDERS, IsCrossTargetingBuild: () => 'true', BuildInParallel: orElse('true') },
};

const NO_SOLUTION = orElse('*Undefined*');

/** Between the .user file and Directory.Build.targets. */
export const COMMON_TARGETS: Model = {
  properties: {
    ...BUILD_TARGETS.rules,
    ...FRAMEWORK_DEFAULTS,
    ...OUTPUT_FILES,
    SolutionName: NO_SOLUTION,
    SolutionFileName: NO_SOLUTION,
    SolutionPath: NO_SOLUTION,
    SolutionDir: NO_SOLUTION,
    SolutionExt: NO_SOLUTION,
    BuildInParallel: orElse('true'),
    ContinueOnError: orElse('false'),
    BuildProjectReferences: orElse((view) => String(!is(view, 'DesignTimeBuild'))),
    VSTestNoBuild: orElse('False'),
    BuildDependsOn: () => targetList('BeforeBuild', 'CoreBuild', 'AfterBuild'),
    CoreCleanDependsOn: () => '',
    RebuildDependsOn: (view) => {
      const targets = view.now('MSBuildProjectDefaultTargets').replace(/^rebuild$/i, 'Build');
      return targetList('BeforeRebuild', 'Clean', targets, 'AfterRebuild;');
    },
  },
  items: COMMON_ITEMS,
};

export const OUTER_COMMON_TARGETS: Model = { properties: BUILD_TARGETS.rules, items: CENTRAL_PACKAGES };

const PACKING: Rules = {
  ...TOOL_PACKING,
  PackageId: orElse((view) => view.now('AssemblyName')),
  PackageVersion: orElse((view) => view.now('Version')),
  IsPackable: orElse((view) => String(!is(view, 'IsTestProject') && !is(view, 'IsTestingPlatformApplication'))),
};

/** After Directory.Build.targets. */
export const LATE_TARGETS: Model = {
  properties: {
    ...PACKING,
    ...LATE_FRAMEWORK_DEFAULTS,
    ...ITEM_EXCLUDES,
    IsPublishable: orElse('true'),
    EnableDefaultItems: orElse((view, name) =>
      view.now('DisableDefaultItemsInProjectFolder') ? leaveToSdk(view, name) : 'true',
    ),
    EnableDefaultCompileItems: orElse('true'),
    EnableDefaultEmbeddedResourceItems: orElse('true'),
    EnableDefaultNoneItems: orElse('true'),
    RebuildDependsOn: (view, name) => targetList('_SdkBeforeRebuild', view.before(name)),
    CoreCleanDependsOn: (view, name) => targetList('_SdkBeforeClean', view.before(name)),
  },
  items: LATE_ITEMS,
};

export const OUTER_LATE_TARGETS: Model = { properties: PACKING };
