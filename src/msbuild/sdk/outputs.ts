// Where the SDK puts a project's outputs.
import { escape, unescape } from '../escaping.js';
import { fixSlashes, fullPath, withTrailingSlash } from '../paths.js';
import { artifactsFolder, asksForArtifacts } from './props.js';
import { is, join, orElse, slashed } from './rules.js';
import { leaveToSdk, type Rule, type Rules, type View } from './stage.js';

const inArtifacts = (view: View): boolean => is(view, 'UseArtifactsOutput');
const objInArtifacts = (view: View): boolean => is(view, 'UseArtifactsIntermediateOutput');
const artifactsDefault = (value: string): Rule => orElse((view) => (inArtifacts(view) ? value : undefined));

/** Asking for the artifacts layout after Directory.Build.props is an error, with paths of its own. */
const unlessLate: Rule = (view, name) =>
  asksForArtifacts(view) && !view.before('_DefaultArtifactsPathPropsImported') ? leaveToSdk(view, name) : undefined;

function configurationFolder(view: View, name: string, base: string): string {
  if (view.isGlobal(name)) return view.before(name);
  const platform = is(view, 'AppendPlatformToOutputPath') ? join(view, view.now('PlatformName'), '\\') : '';
  return slashed(view, view.before(name) || join(view, view.now(base), platform, view.now('Configuration'), '\\'));
}

function pivotFolder(view: View, name: string, base: string): string {
  return view.before(name) || join(view, view.now(base), view.now('ArtifactsPivots'), '\\');
}

function withFramework(view: View, path: string): string {
  const framework = view.now('TargetFramework');
  const appends =
    framework && is(view, 'AppendTargetFrameworkToOutputPath') && !is(view, '_UnsupportedTargetFrameworkError');
  return appends ? join(view, path, framework.toLowerCase(), '\\') : path;
}

function chosenRuntime(view: View): string {
  return is(view, '_UsingDefaultRuntimeIdentifier') ? '' : view.now('RuntimeIdentifier');
}

function withRuntime(view: View, path: string): string {
  const runtime = view.now('TargetFramework') && is(view, 'AppendRuntimeIdentifierToOutputPath') && chosenRuntime(view);
  return runtime ? join(view, path, runtime, '\\') : path;
}

function pivots(view: View): string {
  const runtime = view.before('RuntimeIdentifier');
  const hidesRuntime = runtime === 'browser-wasm' && view.before('AppendRuntimeIdentifierToOutputPath') === 'false';
  const framework = view.now('TargetFrameworks') && view.now('TargetFramework');
  return [view.now('Configuration'), framework, hidesRuntime ? '' : runtime].filter(Boolean).join('_').toLowerCase();
}

/** Right after the body, with or without a framework. */
export const OUTPUT_FOLDERS: Rules = {
  UseArtifactsOutput: unlessLate,
  _DefaultArtifactsPathPropsImported: () => 'true',
  ArtifactsPath: unlessLate,
  IncludeProjectNameInArtifactsPaths: unlessLate,
  ArtifactsBinOutputName: artifactsDefault('bin'),
  ArtifactsPublishOutputName: artifactsDefault('publish'),
  ArtifactsPackageOutputName: artifactsDefault('package'),
  ArtifactsPivots: orElse((view) => (inArtifacts(view) ? pivots(view) : undefined)),
  AppendTargetFrameworkToOutputPath: orElse('true'),
  AppendPlatformToOutputPath: orElse((view) => String(!is(view, 'PlatformName', 'AnyCPU'))),
  BaseOutputPath: (view, name) =>
    inArtifacts(view)
      ? view.before(name) || artifactsFolder(view, view.now('ArtifactsBinOutputName'))
      : slashed(view, view.before(name) || join(view, 'bin\\')),
  BaseIntermediateOutputPath: (view, name) => {
    if (!view.before(name)) return leaveToSdk(view, name);
    return objInArtifacts(view) ? undefined : slashed(view, view.before(name));
  },
  OutputPath: (view, name) =>
    inArtifacts(view)
      ? pivotFolder(view, name, 'BaseOutputPath')
      : withRuntime(view, withFramework(view, configurationFolder(view, name, 'BaseOutputPath'))),
  IntermediateOutputPath: (view, name) => {
    if (objInArtifacts(view) !== inArtifacts(view)) return leaveToSdk(view, name);
    if (inArtifacts(view)) return pivotFolder(view, name, 'BaseIntermediateOutputPath');
    return withRuntime(view, withFramework(view, configurationFolder(view, name, 'BaseIntermediateOutputPath')));
  },
  PackageOutputPath: orElse((view) => {
    if (!inArtifacts(view)) return join(view, configurationFolder(view, 'OutputPath', 'BaseOutputPath'));
    const configuration = view.now('Configuration').toLowerCase();
    return join(
      view,
      view.now('ArtifactsPath'),
      '\\',
      view.now('ArtifactsPackageOutputName'),
      '\\',
      configuration,
      '\\',
    );
  }),
  PublishDir: orElse((view) => {
    if (inArtifacts(view)) {
      return join(
        view,
        artifactsFolder(view, view.now('ArtifactsPublishOutputName')),
        view.now('ArtifactsPivots'),
        '\\',
      );
    }
    if (!view.now('TargetFramework')) return undefined;
    const runtime = is(view, 'AppendRuntimeIdentifierToOutputPath') ? '' : chosenRuntime(view);
    const folder = view.before('PublishDirName') || 'publish';
    return join(view, view.now('OutputPath'), runtime, runtime && '\\', folder, '\\');
  }),
  DefaultItemExcludes: (view, name) => {
    if (inArtifacts(view)) return join(view, view.before(name), ';', view.now('ArtifactsPath'), '/**;bin/**;obj/**');
    const [output, intermediate] = [
      configurationFolder(view, 'OutputPath', 'BaseOutputPath'),
      configurationFolder(view, 'IntermediateOutputPath', 'BaseIntermediateOutputPath'),
    ];
    return join(view, view.before(name), ';', output, '/**;', intermediate, '/**');
  },
};

const withSlash: Rule = (view, name) => (view.before(name) ? slashed(view, view.before(name)) : leaveToSdk(view, name));

const EXTENSIONS = new Map(Object.entries({ exe: '.exe', winexe: '.exe', library: '.dll', module: '.netmodule' }));

const unlessWindowsMetadata = (rule: Rule): Rule =>
  orElse((view, name) => (is(view, 'OutputType', 'winmdobj') ? leaveToSdk(view, name) : rule(view, name)));

/** In the common targets. */
export const OUTPUT_FILES: Rules = {
  BaseOutputPath: withSlash,
  OutputPath: withSlash,
  BaseIntermediateOutputPath: withSlash,
  IntermediateOutputPath: withSlash,
  PublishDir: withSlash,
  OutputType: (view, name) => (view.now('TargetType') || !view.before(name) ? leaveToSdk(view, name) : undefined),
  TargetExt: orElse((view, name) => EXTENSIONS.get(view.now('OutputType').toLowerCase()) ?? leaveToSdk(view, name)),
  OutDir: (view, name) => {
    if (view.now('GenerateProjectSpecificOutputFolder') || view.now('WindowsAppContainer')) leaveToSdk(view, name);
    return slashed(view, view.before(name) || join(view, view.now('OutputPath')));
  },
  TargetName: unlessWindowsMetadata((view) => view.now('AssemblyName')),
  TargetFileName: unlessWindowsMetadata((view) => view.now('TargetName') + view.now('TargetExt')),
  TargetDir: (view) =>
    escape(fullPath(unescape(fixSlashes(view.now('OutDir'))), unescape(view.now('MSBuildProjectDirectory')))),
  TargetPath: orElse((view) => view.now('TargetDir') + view.now('TargetFileName')),
  ProjectName: orElse((view) => view.now('MSBuildProjectName')),
  ProjectFileName: orElse((view) => view.now('MSBuildProjectFile')),
  ProjectDir: orElse((view) => withTrailingSlash(view.now('MSBuildProjectDirectory'))),
  ProjectPath: orElse((view) => view.now('ProjectDir') + view.now('ProjectFileName')),
};

/** After Directory.Build.targets. */
export const ITEM_EXCLUDES: Rules = {
  DefaultItemExcludes: (view, name) => {
    const project = unescape(view.now('MSBuildProjectDirectory'));
    const publish = view.now('PublishDir');
    const folders = [view.now('BaseOutputPath'), view.now('BaseIntermediateOutputPath')];
    if (publish && fullPath(unescape(publish), project) !== project) folders.push(publish);
    const files = ';**/*.user;**/*.*proj;**/*.sln;**/*.slnx;**/*.vssscc;**/.DS_Store';
    return join(view, view.before(name), ...folders.flatMap((folder) => [';', folder, '/**']), files);
  },
  DefaultExcludesInProjectFolder: (view, name) =>
    join(view, view.before(name), ';', view.now('DefaultItemExcludesInProjectFolder'), ';**/.*/**'),
};
