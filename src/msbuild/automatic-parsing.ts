// MSBuildAutomaticallyParseTargetFramework lets a project read the parts of its framework before the SDK derives them.
// MSBuild has no such feature, so a real build is given the same values through two of the SDK's import hooks.
import { relative } from 'node:path';
import { escape } from './escaping.js';
import { frameworkParts } from './sdk/framework-parts.js';
import { encodeAttribute } from './xml/content.js';

/** The property that names a file for the SDK to import: before Directory.Build.props, or just before the body. */
export type Hook = 'CustomBeforeDirectoryBuildProps' | 'AfterMicrosoftNetSdkProps';

/** One evaluation's use of the feature. */
export interface AutomaticParsing {
  readonly project: string;
  /** Escaped. */
  readonly framework: string;
  /** Whether the files set TargetFramework, so that it may still be empty when the hook runs. */
  readonly isSetByFiles: boolean;
  /** The last hook before the first read. */
  readonly hook: Hook;
}

/** The text of a props file, to be saved in `folder`, that presets the four properties for these evaluations. */
export function presetsFor(uses: readonly AutomaticParsing[], folder: string): string {
  const groups = uses.map(({ project, framework, isSetByFiles }) => {
    const path = `$([MSBuild]::NormalizePath($(MSBuildThisFileDirectory), \`${escape(relative(folder, project)).replaceAll('`', '%60')}\`))`;
    const isFramework = `'$(TargetFramework)' == '${framework}'${isSetByFiles ? ` or '$(TargetFramework)' == ''` : ''}`;
    const condition = encodeAttribute(`'$(MSBuildProjectFullPath)' == '${path}' and (${isFramework})`);
    const properties = Object.entries(frameworkParts(framework)).map(
      ([name, value]) => `    <${name} Condition="'$(${name})' == ''">${encodeAttribute(value)}</${name}>\n`,
    );
    return `  <PropertyGroup Condition="${condition}">\n${properties.join('')}  </PropertyGroup>\n`;
  });
  return `<Project>\n${[...new Set(groups)].sort().join('')}</Project>\n`;
}
