import { isAbsolute, join } from 'node:path';
import { isTrue } from '../../graph/values.js';
import type { ObservedTask } from '../../runners/worker/protocol.js';
import type { GitDetail } from '../inputs/git.js';

/**
 * What a task does with the files that its parameters name: nothing (`names`), look at what they are without using
 * their code (`identity`), read them (`contents`), or something that traverse cannot follow (`unknown`).
 */
export type Use = 'names' | 'identity' | 'contents' | 'unknown';

function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().toLowerCase().split(/\s+/));
}

/** Tasks that only work on lists, text and folders. */
const NAMES = words(`
  AddToWin32Manifest AssignCulture AssignLinkMetadata AssignProjectConfiguration AssignTargetPath CallTarget
  CheckForDuplicateItems CheckForDuplicateItemMetadata CombinePath CombineTargetFrameworkInfoProperties CombineXmlElements
  ConvertToAbsolutePath CreateItem CreateProperty Error FindAppConfigFile FindInList FindUnderPath FormatUrl FormatVersion
  GetAssemblyVersion GetFrameworkPath GetReferenceNearestTargetFrameworkTask Hash JoinItems MakeDir MapSourceRoots Message
  MSBuild MSBuildInternalMessage NETSdkError NETSdkInformation NETSdkWarning RemoveDuplicates ResolveNonMSBuildProjectOutput
  SetRidAgnosticValueForProjects Telemetry ValidateExecutableReferences Warning ComputeCopyToPublishDirectoryItems
  GenerateMSBuildEditorConfig WriteCodeFragment GenerateGlobalUsings GetProjectReferencesFromAssetsFileTask
  GetUntrackedFiles GetSourceLinkUrl TranslateRepositoryUrls SourceLinkHasSingleProvider GenerateSourceLinkFile
  LocateRepository GetRepositoryUrl GetSourceRevisionId GetSourceRoots
  ProtoToolsPlatform ProtoCompilerOutputs ProtoReadDependencies
  GetBuildVersion AssemblyVersionInfo NativeVersionInfo MinVerTask SetCloudBuildVariables
  TestingPlatformEntryPointTask TestingPlatformSelfRegisteredExtensions TestingPlatformAutoRegisteredExtensions
`);

/** These look at the names and versions of assemblies. Of a referenced project's, its surface says as much. */
const IDENTITY = words(
  'ResolveAssemblyReference ResolvePackageFileConflicts GenerateDepsFile CreateAppHost CheckForUnsupportedWinMDReferences',
);

/** Tasks that read the files that they are given, and write only what {@link WRITES} or the target's Outputs name. */
const CONTENTS = words(`
  Copy Csc Vbc Fsc GenerateResource GetAssemblyIdentity GetFileHash ReadLinesFromFile Touch VerifyFileHash WriteLinesToFile
  XmlPeek XmlPoke XslTransformation ProtoCompile CompareFiles ConfigurationFileTask
  WeavingTask UpdateCopyLocalTask VerifyTask ComputeManagedAssemblies
`);

/** Tasks of the SDK itself that run programs, reach other machines, or read what no parameter names. */
const EFFECTS = words(`
  Exec DownloadFile CreateNewImage CreateImageIndex MSDeploy VSMSDeploy KuduDeploy ZipDeploy OneDeploy VSTestTask VSTestTask2
  ZipDirectory Unzip GenerateEFSQLScripts
`);

const WRITES: Readonly<Record<string, readonly string[]>> = {
  writelinestofile: ['File'],
  touch: ['Files'],
  xmlpoke: ['XmlInputPath'],
  xsltransformation: ['OutputPaths'],
  assemblyversioninfo: ['OutputFile'],
};

const GIT: Readonly<Record<string, GitDetail>> = {
  locaterepository: 'commit',
  getbuildversion: 'tags',
  minvertask: 'tags',
};

/** Since version 5, MinVer runs a program of its own, which reads nothing but git. */
function isMinVer({ target, file = '' }: ObservedTask): boolean {
  return target === 'MinVer' && file.endsWith('MinVer.targets');
}

export function useOf(task: ObservedTask, isOwn: (text: string) => boolean, onCi: boolean): Use {
  const name = task.name.toLowerCase();
  if (isMinVer(task)) return 'names';
  // There, Nerdbank.GitVersioning hands the version to the later steps of the pipeline.
  if (name === 'setcloudbuildvariables' && onCi) return 'unknown';
  const { SourceFolders, NuspecFile, Overwrite, File, Files, Directories } = task.parameters;
  if (EFFECTS.has(name) || (name === 'copy' && SourceFolders) || (name === 'packtask' && NuspecFile)) return 'unknown';
  // Appending, or deleting elsewhere, does something each time that no list of outputs describes.
  if (task.file && name === 'writelinestofile' && !/^true$/i.test(Overwrite?.[0] ?? '') && !File?.every(isOwn))
    return 'unknown';
  if (name === 'delete' || name === 'removedir')
    return !task.file || (Files ?? Directories ?? []).every(isOwn) ? 'names' : 'unknown';
  if (NAMES.has(name) || name === 'writelinestofile') return 'names';
  if (IDENTITY.has(name)) return 'identity';
  return CONTENTS.has(name) || !task.file ? 'contents' : 'unknown';
}

/** A task's values. Every content file is offered as a possible reference, but only assemblies are opened. */
export function valuesOf({ parameters: { CandidateAssemblyFiles = [], ...others } }: ObservedTask): string[] {
  return [
    ...Object.values(others).flat(),
    ...CandidateAssemblyFiles.filter((file) => /\.(dll|exe|winmd)$/i.test(file)),
  ];
}

/** The values that name files which the task writes. */
export function writtenBy({ name, parameters }: ObservedTask): string[] {
  const { ErrorLog = [], OutputDirectory = [], OutputFile = [] } = parameters;
  if (name === 'Csc' || name === 'Vbc') return ErrorLog.map((text) => text.replace(/(,|;|%2C|%3B)version=.*/i, ''));
  if (name === 'WriteCodeFragment')
    return OutputFile.map((file) => (isAbsolute(file) ? file : join(...OutputDirectory, file)));
  if (name === 'PackTask') return packagesOf(parameters);
  if (name === 'TransformWebConfig') return (parameters.PublishDir ?? []).map((folder) => `${folder}/web.config`);
  return (WRITES[name.toLowerCase()] ?? []).flatMap((parameter) => parameters[parameter] ?? []);
}

function packagesOf(parameters: ObservedTask['parameters']): string[] {
  const value = (name: string): string => parameters[name]?.[0]?.trim() ?? '';
  const version = isTrue(value('OutputFileNamesWithoutVersion')) ? '' : `.${normalVersion(value('PackageVersion'))}`;
  const stem = `${value('PackageOutputPath')}/${value('PackageId')}${version}`;
  const symbols = /^snupkg$/i.test(value('SymbolPackageFormat')) ? 'snupkg' : 'symbols.nupkg';
  const hasSymbols = isTrue(value('IncludeSymbols')) || isTrue(value('IncludeSource'));
  return [`${stem}.nupkg`, ...(hasSymbols ? [`${stem}.${symbols}`] : [])];
}

/** As NuGet writes it in a file's name: three numbers or four, no leading zeros, and nothing from `+` on. */
function normalVersion(version: string): string {
  const [, numbers = '', label = ''] = /^([\d.]*)([^+]*)/.exec(version || '1.0.0') ?? [];
  const [major = 0, minor = 0, patch = 0, revision = 0] = numbers.split('.').map(Number);
  return `${major}.${minor}.${patch}${revision ? `.${revision}` : ''}${label}`;
}

export function gitReadBy(task: ObservedTask): GitDetail | undefined {
  return isMinVer(task) ? 'tags' : GIT[task.name.toLowerCase()];
}

/** Nerdbank.GitVersioning asks the CI service which branch it is on, and for a build number. */
export function variablesReadBy({ name }: ObservedTask): readonly string[] {
  return name === 'GetBuildVersion'
    ? [
        'nbgv_*',
        'ci',
        'tf_build',
        'github_ref',
        'github_actions',
        'build_sourcebranch',
        'ci_commit_*',
        'appveyor_repo_*',
        'git_branch',
      ]
    : [];
}
