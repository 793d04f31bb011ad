// What the SDK does with the item types that an orchestrator reads, said in MSBuild's own language.

type Items = Readonly<Record<string, string>>;

export const group = (items: string, condition = ''): string =>
  `<ItemGroup Condition="${condition}">${items}</ItemGroup>`;

export const defaults = (type: string, metadata: string, condition = ''): string =>
  `<ItemDefinitionGroup Condition="${condition}"><${type} ${metadata} /></ItemDefinitionGroup>`;

/** Makes an item type unknown where the condition holds, by way of a property that always is. */
const unknownIf = (type: string, condition: string): string =>
  `<${type} Remove="$(MSBuildToolsPath)" Condition="${condition}" />`;

const globbed = (type: string, pattern: string): string =>
  `<${type} Include="${pattern}" Exclude="$(DefaultItemExcludes);$(DefaultExcludesInProjectFolder)" />`;

const enabled = (kind: string): string =>
  `'$(EnableDefaultItems)' == 'true' and '$(EnableDefault${kind}Items)' == 'true'`;

const targets = (identifier: string): string => `'$(TargetFrameworkIdentifier)' == '${identifier}'`;
const below = (version: string): string => `'$(_TargetFrameworkVersionWithoutV)' &lt; '${version}'`;
const IMPLICIT = `'$(DisableImplicitFrameworkReferences)' != 'true'`;
const SOURCES = '**/*$(DefaultLanguageSourceExtension)';
const APP_SDK = `'$(EnableDefaultWindowsAppSdkContentItems)$(EnableDefaultWindowsAppSdkPRIResourceItems)' != ''`;

export const DEFAULT_ITEMS: Items = {
  Compile: group(globbed('Compile', SOURCES), enabled('Compile')),
  EmbeddedResource: group(globbed('EmbeddedResource', '**/*.resx'), enabled('EmbeddedResource')),
  None: group(
    `${globbed('None', '**/*')}<None Remove="${SOURCES};**/*.resx" />
    ${unknownIf('None', `'$(UseWPF)' != '' or ${APP_SDK}`)}`,
    enabled('None'),
  ),
  Content: group(unknownIf('Content', APP_SDK)),
  PackageReference: group(
    `<PackageReference Include="NETStandard.Library" Version="$(NETStandardImplicitPackageVersion)"
      IsImplicitlyDefined="true" Condition="${targets('.NETStandard')} and ${below('2.1')}" />
    <PackageReference Update="NETStandard.Library" PrivateAssets="All" Publish="true"
      Condition="${targets('.NETStandard')} and ${below('2.1')} and !(${below('2.0')})" />
    ${unknownIf('PackageReference', `${targets('.NETCoreApp')} and ${below('3.0')}`)}`,
    IMPLICIT,
  ),
};

const CENTRAL = `'$(ManagePackageVersionsCentrally)' == 'true' and '$(RestoreEnableGlobalPackageReference)' != 'false'`;

export const CENTRAL_PACKAGES: Items = {
  PackageReference: group(
    `<PackageReference Include="@(GlobalPackageReference)" Version=""
      IncludeAssets="Runtime;Build;Native;contentFiles;Analyzers" PrivateAssets="All" />`,
    CENTRAL,
  ),
  PackageVersion: group('<PackageVersion Include="@(GlobalPackageReference)" Version="%(Version)" />', CENTRAL),
};

const forFileTypes = (xmlOf: (type: string) => string): Items =>
  Object.fromEntries(['Compile', 'EmbeddedResource', 'None', 'Content'].map((type) => [type, xmlOf(type)]));

export const COMMON_ITEMS: Items = {
  ...CENTRAL_PACKAGES,
  ...forFileTypes((type) => group(unknownIf(type, `'$(DefineExplicitDefaults)' == 'true'`))),
  ProjectReference: defaults(
    'ProjectReference',
    'Targets="$(ProjectReferenceBuildTargets)" OutputItemType="" ReferenceSourceTarget="ProjectReference"',
  ),
};

export const LATE_ITEMS: Items = {
  // A file from outside the project's folder gets the path under which an IDE shows it.
  ...forFileTypes((type) =>
    group(
      `<${type} Update="@(${type})">
        <LinkBase Condition="'%(LinkBase)' != ''">$([MSBuild]::EnsureTrailingSlash('%(LinkBase)'))</LinkBase>
        <Link Condition="!$([System.String]::new('%(FullPath)').StartsWith('$(MSBuildProjectDirectory)$([System.IO.Path]::DirectorySeparatorChar)'))
          and '%(Link)' == '' and '%(DefiningProjectExtension)' != '.projitems'">%(LinkBase)%(RecursiveDir)%(Filename)%(Extension)</Link>
      </${type}>`,
      `'$(SetLinkMetadataAutomatically)' != 'false'`,
    ),
  ),
  PackageReference: group(
    `<PackageReference Update="Microsoft.AspNetCore.App;Microsoft.AspNetCore.All;Microsoft.NETCore.App"
      PrivateAssets="$(MSBuildToolsPath)" />
    <PackageReference Update="@(PackageReference)" AllowExplicitVersion="true" Condition="!(${IMPLICIT})" />`,
  ),
};

export const FSHARP_ITEMS: Items = {
  PackageReference:
    defaults('PackageReference', 'GeneratePathProperty="true"') +
    group(
      `${unknownIf(
        'PackageReference',
        `'$(DisableImplicitSystemValueTupleReference)' != 'true' and '$(TargetFrameworkIdentifier)' != ''
          and (${below('2.0')} or (${targets('.NETFramework')} and ${below('4.7.1')}))`,
      )}
      <PackageReference Include="FSharp.Core" Version="$(FSCorePackageVersion)" ExcludeAssets="$(FSCorePackageVersion)"
        Condition="'$(DisableImplicitFSharpCoreReference)' != 'true'" />`,
    ),
};

/** The web SDKs take in nearly any file of the project's folder, those in dot-folders of wwwroot too. */
export const WEB_CONTENT = group(
  '<Content Include="**" Exclude="$(BaseOutputPath)/**;$(BaseIntermediateOutputPath)/**" />',
  `'$(EnableDefaultItems)' == 'true'`,
);
