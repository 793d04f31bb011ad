import { parseFramework } from '../../frameworks/framework.js';
import { areEqual } from '../conditions/compare.js';
import { unescape } from '../escaping.js';
import type { Files } from '../files.js';
import { keyOf } from '../letter-case.js';
import { combine, extensionOf, fileName, fixSlashes, folderOf, isRooted, stemOf } from '../paths.js';
import type { PropertyStore } from '../properties/store.js';
import { unknown } from '../unknown.js';
import { type DotnetSdk, dotnetSdk } from './catalogue.js';
import { BUILD_PROPS, BUILD_TARGETS, type DirectoryFile, PACKAGES_PROPS } from './directory-files.js';
import type { Stage, StageName } from './stage.js';
import {
  DEFAULT_SKIP_RULE,
  SKIPPING,
  TRAVERSAL_DEFAULTS,
  TRAVERSAL_SDK_PROPS,
  TRAVERSAL_START,
  TRAVERSAL_SDK_TARGETS,
} from './traversal.js';

/** What an SDK needs of the property pass that imports it. */
export interface Importer {
  readonly path: string;
  readonly projectFolder: string;
  readonly store: PropertyStore;
  readonly files: Files;
  apply(stage: Stage): void;
  importFiles(paths: readonly string[]): void;
}

const NET_SDK = 'Microsoft.NET.Sdk';
const TRAVERSAL_SDK = 'microsoft.build.traversal';

/** Properties by which a repository puts its own files in the middle of a stage, where the model cannot follow. */
interface Hooks {
  readonly names: readonly string[];
  readonly keys: readonly string[];
}

function hooks(list: string): Hooks {
  return { names: list.split(/\s+/), keys: list.toLowerCase().split(/\s+/) };
}

const PROPS_HOOKS = hooks(`AlternateCommonProps CustomBeforeMicrosoftCommonProps CustomAfterMicrosoftCommonProps
  CustomAfterDirectoryBuildProps AfterMicrosoftNetSdkProps NuGetPropsFile`);
const TARGETS_HOOKS = hooks(`LanguageTargets BeforeTargetFrameworkInferenceTargets AfterTargetFrameworkInferenceTargets
  CustomBeforeMicrosoftCSharpTargets CustomAfterMicrosoftCSharpTargets CustomBeforeMicrosoftVisualBasicTargets
  CustomAfterMicrosoftVisualBasicTargets CustomAfterMicrosoftCommonTargets AfterMicrosoftNETSdkTargets
  CustomAfterMicrosoftCommonCrossTargetingTargets CodeAnalysisTargets NuGetRestoreTargets NuGetBuildTasksPackTargets
  UseMSBuildTestInfrastructure PublishProfileName PublishProfileFullPath WebPublishProfileFile`);

/** Stands in for the Sdk.props and Sdk.targets of the SDKs that traverse knows. */
export class SdkImports {
  /** As written, with those that they import in turn. */
  names: readonly string[] = [];
  /** How far Microsoft.NET.Sdk has come. In `targets`, it has derived the parts of the framework. */
  phase: 'none' | 'props' | 'body' | 'targets' = 'none';
  private done: readonly string[] = [];
  private sdk: DotnetSdk | undefined;

  constructor(private readonly importer: Importer) {}

  /** Throws `UnknownValue` for any other SDK, and for any other file of one. */
  import(name: string, file: string): void {
    const key = keyOf(name);
    if (!this.names.some((known) => keyOf(known) === key)) this.names = this.names.concat(name);
    if (file !== 'Sdk.props' && file !== 'Sdk.targets') throw unknown(`it imports ${file} from the SDK ${name}`);
    const part = keyOf(key + file);
    if (this.done.includes(part)) return;
    this.done = this.done.concat(part);
    if (key === TRAVERSAL_SDK) return file === 'Sdk.props' ? this.traversalProps() : this.traversalTargets();
    const sdk = dotnetSdk(key)?.(extensionOf(this.importer.path).toLowerCase());
    if (!sdk) throw unknown(`only MSBuild can load the SDK ${name}`);
    if (this.sdk !== (file === 'Sdk.props' ? undefined : sdk)) throw unknown(`it imports ${name} in an unusual order`);
    this.sdk = sdk;
    if (sdk.web && !this.names.includes(NET_SDK)) this.names = this.names.concat(NET_SDK);
    if (file === 'Sdk.props') this.props(sdk);
    else this.targets(sdk);
  }

  private read(name: string): string {
    return unescape(this.importer.store.get(keyOf(name)));
  }

  private run(sdk: DotnetSdk, name: StageName): void {
    for (let stages = sdk.stages(name), index = 0, stage; (stage = stages[index]); index++) this.importer.apply(stage);
  }

  private props(sdk: DotnetSdk): void {
    if (sdk.web === 'blazorwebassembly') this.importer.store.treatAsLocal('runtimeidentifier');
    this.checkWebPlatform(sdk);
    this.phase = 'props';
    this.run(sdk, 'start');
    this.importHook('CustomBeforeDirectoryBuildProps');
    this.importDirectoryFile(BUILD_PROPS);
    this.run(sdk, 'commonProps');
    this.importDirectoryFile(PACKAGES_PROPS);
    this.refuse(PROPS_HOOKS);
    this.run(sdk, 'sdkProps');
    this.phase = 'body';
  }

  private targets(sdk: DotnetSdk): void {
    const { importer } = this;
    const { path, store, files } = importer;
    this.importHook('BeforeMicrosoftNETSdkTargets');
    const isOuter = !this.read('TargetFramework') && this.read('TargetFrameworks') !== '';
    if (isOuter && !sdk.hasLanguage) throw unknown('it has several frameworks and no language');
    if (store.isGiven('iscrosstargetingbuild')) throw unknown('it sets $(IsCrossTargetingBuild) itself');
    this.checkWebPlatform(sdk);
    this.checkPublishProfile(sdk);
    this.run(sdk, isOuter ? 'sdkTargetsOuter' : 'sdkTargets');
    this.phase = 'targets';
    if (!store.isGiven('msbuildprojectdefaulttargets')) store.set('msbuildprojectdefaulttargets', 'Build');
    if (!isOuter) store.treatAsLocal('outdir');
    if (files.hasFile(importer.projectFolder, `${fileName(path)}.user`)) importer.importFiles([`${path}.user`]);
    this.importHook(
      isOuter ? 'CustomBeforeMicrosoftCommonCrossTargetingTargets' : 'CustomBeforeMicrosoftCommonTargets',
    );
    this.run(sdk, isOuter ? 'commonTargetsOuter' : 'commonTargets');
    if (!isOuter) this.importHook('CustomBeforeDirectoryBuildTargets');
    this.importDirectoryFile(BUILD_TARGETS);
    if (!isOuter) this.importHook('CustomAfterDirectoryBuildTargets');
    this.refuse(TARGETS_HOOKS);
    this.run(sdk, isOuter ? 'lateTargetsOuter' : 'lateTargets');
  }

  private traversalProps(): void {
    const { importer } = this;
    importer.apply(TRAVERSAL_START);
    this.importIfThere('CustomBeforeTraversalProps');
    importer.apply(DEFAULT_SKIP_RULE);
    if (!this.read('DirectorySolutionPropsPath')) {
      this.import(NET_SDK, 'Sdk.props');
      importer.apply(TRAVERSAL_SDK_PROPS);
    }
    this.importIfThere('CustomAfterTraversalProps');
  }

  private traversalTargets(): void {
    const { importer } = this;
    this.importIfThere('CustomBeforeTraversalTargets');
    if (!this.read('DirectorySolutionTargetsPath')) {
      importer.apply(TRAVERSAL_DEFAULTS);
      this.import(NET_SDK, 'Sdk.targets');
      importer.apply(TRAVERSAL_SDK_TARGETS);
    }
    importer.apply(SKIPPING);
    this.importIfThere('CustomAfterTraversalTargets');
  }

  private importDirectoryFile(file: DirectoryFile): void {
    const { importer } = this;
    if (file.keys.some((key) => importer.store.isMentioned(key))) {
      if (areEqual(this.read(file.enabled), 'true')) this.importIfThere(file.path);
      return;
    }
    const folder = importer.files.folderAbove(importer.projectFolder, file.name);
    if (folder) importer.importFiles([combine(folder, file.name)]);
  }

  /** A relative path would be resolved against the SDK's own folder, where the repository has no files. */
  private importIfThere(property: string): void {
    const path = fixSlashes(this.read(property)).trim();
    if (/[;*?]/.test(path) && !this.importer.files.kind(path)) throw unknown(`$(${property}) names several files`);
    if (isRooted(path) && this.importer.files.kind(path)) this.importer.importFiles([path]);
  }

  private importHook(property: string): void {
    if (!this.importer.store.isGiven(keyOf(property))) return;
    for (const part of this.read(property).split(';')) {
      const path = fixSlashes(part.trim());
      if (!path) continue;
      if (!isRooted(path) || this.importer.files.kind(path) !== 'file')
        throw unknown(`$(${property}) names no plain file`);
      this.importer.importFiles([path]);
    }
  }

  private refuse({ names, keys }: Hooks): void {
    const given = keys.findIndex((key) => this.importer.store.isGiven(key));
    if (given >= 0) throw unknown(`$(${names[given]}) changes what the .NET SDK imports`);
  }

  private checkWebPlatform({ web }: DotnetSdk): void {
    if (web === 'web' && parseFramework(this.read('TargetFramework')).platform.toLowerCase() === 'browser') {
      throw unknown('the Web SDK imports other files for a browser');
    }
  }

  private checkPublishProfile({ web }: DotnetSdk): void {
    const { store, files, path } = this.importer;
    if (!store.isGiven('publishprofile')) return;
    const profile = combine(
      folderOf(path),
      `Properties/PublishProfiles/${stemOf(fixSlashes(this.read('PublishProfile')))}.pubxml`,
    );
    if (web || store.isGiven('appdesignerfolder') || files.kind(profile)) throw unknown('it imports a publish profile');
  }
}
