// What Microsoft.NET.Sdk does before the body of a project.
import { unescape } from '../escaping.js';
import { fixSlashes, isRooted } from '../paths.js';
import { BUILD_PROPS, PACKAGES_PROPS } from './directory-files.js';
import { DEFAULT_ITEMS } from './items.js';
import { combined, is, join, orElse, slashed } from './rules.js';
import { leaveToSdk, type Model, type Rule, type View } from './stage.js';

/** Before Directory.Build.props. */
export const START: Model = {
  properties: {
    ...BUILD_PROPS.rules,
    UsingMicrosoftNETSdk: () => 'true',
    UsingNETSdkDefaults: () => 'true',
    MSBuildProjectExtensionsPath: (view, name) =>
      view.before('ProjectToOverrideProjectExtensionsPath') ? leaveToSdk(view, name) : undefined,
  },
};

export const asksForArtifacts = (view: View): boolean =>
  view.before('ArtifactsPath') !== '' || view.before('UseArtifactsOutput').toLowerCase() === 'true';

const withArtifacts = (rule: Rule): Rule =>
  orElse((view, name) => (is(view, 'UseArtifactsOutput') ? rule(view, name) : undefined));

/** The folder of one kind of artifact, such as obj, for this project. */
export function artifactsFolder(view: View, kind: string): string {
  const project = is(view, 'IncludeProjectNameInArtifactsPaths') ? [view.now('ArtifactsProjectName'), '\\'] : [];
  return join(view, view.now('ArtifactsPath'), '\\', kind, '\\', ...project);
}

/** Between Directory.Build.props and Directory.Packages.props. */
export const COMMON_PROPS: Model = {
  properties: {
    ...PACKAGES_PROPS.rules,
    _DefaultArtifactsPathPropsImported: (view) => (asksForArtifacts(view) ? 'true' : undefined),
    UseArtifactsOutput: orElse((view) => (view.before('ArtifactsPath') ? 'true' : undefined)),
    ArtifactsPath: withArtifacts((view) =>
      join(view, view.now('_DirectoryBuildPropsBasePath') || view.now('MSBuildProjectDirectory'), '/artifacts'),
    ),
    IncludeProjectNameInArtifactsPaths: orElse((view) =>
      view.before('ArtifactsPath') || (asksForArtifacts(view) && view.now('_DirectoryBuildPropsBasePath'))
        ? 'true'
        : undefined,
    ),
    UseArtifactsIntermediateOutput: withArtifacts(() => 'true'),
    ArtifactsProjectName: withArtifacts((view) => view.now('MSBuildProjectName')),
    BaseIntermediateOutputPath: (view, name) => {
      if (view.before(name)) return slashed(view, view.before(name));
      const inArtifacts = is(view, 'UseArtifactsOutput') && is(view, 'UseArtifactsIntermediateOutput');
      return inArtifacts ? artifactsFolder(view, 'obj') : join(view, 'obj\\');
    },
    MSBuildProjectExtensionsPath: (view, name) => {
      const path = view.before(name) || join(view, view.now('BaseIntermediateOutputPath'));
      return slashed(
        view,
        isRooted(unescape(fixSlashes(path))) ? path : combined(view.now('MSBuildProjectDirectory'), path),
      );
    },
    Configuration: orElse((view) => view.now('DefaultProjectConfiguration')),
    Platform: orElse((view) => view.now('DefaultProjectPlatform')),
    MicrosoftCommonPropsHasBeenImported: () => 'true',
  },
};

/** Between Directory.Packages.props and the body. */
export const SDK_PROPS: Model = {
  properties: {
    CentralPackageVersionsFileImported: (view) => {
      const path = unescape(fixSlashes(view.now('DirectoryPackagesPropsPath')));
      if (path && !isRooted(path)) leaveToSdk(view, 'CentralPackageVersionsFileImported');
      return path && is(view, 'ImportDirectoryPackagesProps') && view.files.kind(path) ? 'true' : undefined;
    },
    Configurations: orElse('Debug;Release'),
    Platforms: orElse('AnyCPU'),
    Configuration: orElse('Debug'),
    Platform: orElse('AnyCPU'),
    OutputType: orElse('Library'),
    AssemblyName: orElse((view) => view.now('MSBuildProjectName')),
    RootNamespace: orElse((view) => view.now('MSBuildProjectName').replaceAll(' ', '_')),
    GeneratePackageOnBuild: orElse('false'),
    PackRelease: orElse('true'),
    RestoreProjectStyle: () => 'PackageReference',
    SignAssembly: orElse('false'),
    TreatWarningsAsErrors: orElse('false'),
    AllowUnsafeBlocks: orElse('false'),
    Deterministic: orElse('true'),
    Optimize: orElse((view) =>
      is(view, 'Configuration', 'Debug') ? 'false' : is(view, 'Configuration', 'Release') ? 'true' : '',
    ),
  },
  items: DEFAULT_ITEMS,
};
