// Microsoft.Build.Traversal, which is built in. It wraps Microsoft.NET.Sdk, unless a solution imports it.
import { unescape } from '../escaping.js';
import { defaults, group } from './items.js';
import { is, join, orElse, targetList } from './rules.js';
import { type Rule, Stage } from './stage.js';

const names = (list: string): string => `,${list.toLowerCase().split(/\s+/).join(',')},`;

export const TRAVERSAL_START = new Stage(
  {},
  {
    properties: {
      UsingMicrosoftTraversalSdk: () => 'true',
      AutomaticallyUseReferenceAssemblyPackages: orElse('false'),
    },
  },
);

export const DEFAULT_SKIP_RULE = new Stage({ targets: names('ShouldSkipProject') });

export const SKIPPING = new Stage({ targets: names('GetProjectsToSkip SkipProjects') });

export const TRAVERSAL_SDK_PROPS = new Stage(
  { targets: names('CreateManifestResourceNames CompileDesignTime') },
  {
    properties: {
      TraversalProjectNames: orElse('dirs.proj'),
      IsTraversal: orElse((view) => {
        const [list = '', file = ''] = ['TraversalProjectNames', 'MSBuildProjectFile'].map((name) =>
          unescape(view.now(name)).toLowerCase(),
        );
        return list.includes(file) ? 'true' : undefined;
      }),
      DisableImplicitFrameworkReferences: orElse('true'),
      DisableFastUpToDateCheck: orElse('true'),
    },
    items: {
      ProjectReference: defaults(
        'ProjectReference',
        'ReferenceOutputAssembly="false" SkipGetTargetFrameworkProperties="true"',
        `'$(TraversalDoNotReferenceOutputAssemblies)' != 'false'`,
      ),
    },
  },
);

export const TRAVERSAL_DEFAULTS = new Stage(
  {},
  {
    properties: {
      OutputPath: orElse((view) => {
        const [configuration, platform] = [view.now('Configuration'), view.now('Platform')];
        if (!configuration) return platform ? undefined : join(view, 'bin\\Debug\\');
        return join(view, 'bin\\', configuration, '\\', platform, platform && '\\');
      }),
      TargetFrameworks: () => '',
      TargetFramework: orElse('net45'),
      EnableDefaultItems: () => 'false',
    },
  },
);

const afterBuild: Rule = (view) => (is(view, 'NoBuild') ? '' : targetList('Build;'));
const TRANSLATES = `'$(TraversalTranslateProjectFileItems)' != 'false'`;

export const TRAVERSAL_SDK_TARGETS = new Stage(
  {
    targets: names(`PrepareForBuild Build Clean Rebuild Test VSTest Pack Publish PublishContainer GetTargetPath
      GetTargetPathWithTargetPlatformMoniker _CheckForInvalidConfigurationAndPlatform`),
  },
  {
    properties: {
      CoreBuildDependsOn: () =>
        targetList('BuildOnlySettings', 'PrepareForBuild', 'PreBuildEvent', 'ResolveReferences', 'PostBuildEvent'),
      PrepareForBuildDependsOn: () => '',
      ResolveReferencesDependsOn: () => targetList('BeforeResolveReferences', 'AfterResolveReferences'),
      TestDependsOn: () => targetList('Build'),
      VSTestDependsOn: (view) => (is(view, 'VSTestNoBuild') ? undefined : targetList('Build')),
      CleanDependsOn: () =>
        targetList(
          'BeforeClean',
          'UnmanagedUnregistration',
          'CoreClean',
          'PrepareProjectReferences',
          'CleanPublishFolder',
          'AfterClean',
        ),
      PackDependsOn: () => targetList('ResolveReferences;'),
      PublishDependsOn: afterBuild,
      PublishContainerDependsOn: afterBuild,
      GetTargetPathDependsOn: () => '',
      BuildInParallel: orElse('true'),
      ContinueOnError: orElse('false'),
      StopOnFirstFailure: orElse('true'),
    },
    items: {
      ProjectReference: group(
        `<ProjectReference Include="@(ProjectFile)" Condition="${TRANSLATES}" />
        <ProjectReference Update="@(ProjectReference)" Condition="'$(TraversalGlobalProperties)' != ''"
          AdditionalProperties="%(AdditionalProperties);$(TraversalGlobalProperties)" />
        <ProjectReference Remove="$(MSBuildProjectFullPath)" Condition="'$(TraversalRemoveCurrentProject)' != 'false'" />`,
      ),
      ProjectFile: group(`<ProjectFile Remove="@(ProjectFile)" Condition="${TRANSLATES}" />`),
    },
  },
);
