import { dirname, extname, posix } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import { escape } from '../../msbuild/escaping.js';
import { readText } from '../../msbuild/text-files.js';
import { attributes } from '../../report/markup.js';
import { findGlobalJson } from '../../runners/dotnet/global-json.js';
import type { Draft } from './drafts.js';
import { FOREIGN_FOLDERS, PROJECT_EXTENSIONS } from './survey.js';

const SDK = 'Microsoft.Build.Traversal';
const SDK_VERSION = '4.1.0';

/** traverse needs no version, but `dotnet` does, unless global.json gives it. */
export function traversalSdk(folder: string): string {
  const settings = findGlobalJson(folder);
  return settings && readText(settings).toLowerCase().includes(`"${SDK.toLowerCase()}"`)
    ? SDK
    : `${SDK}/${SDK_VERSION}`;
}

function globItem(projects: readonly string[], traversals: readonly string[]): Record<string, string>[] {
  const extensions = new Set(projects.map((project) => extname(project).toLowerCase()));
  const includes = PROJECT_EXTENSIONS.filter((extension) => extensions.has(extension)).map((each) => `**/*${each}`);
  const excludes = [
    ...[...FOREIGN_FOLDERS, '.*'].map((name) => `**/${name}/**`),
    ...traversals.map((traversal) => `${posix.dirname(traversal)}/**`),
  ];
  return includes.length ? [{ Include: includes.join(';'), Exclude: excludes.join(';') }] : [];
}

/** With globs, a project that is added later is covered too. */
export function traversalText(draft: Draft, sdk: string, byGlobs: boolean): string {
  const spelled = (paths: readonly string[]): string[] =>
    paths.map((path) => escape(displayPath(path, dirname(draft.file)))).sort();
  const [projects, traversals] = [spelled(draft.projects), spelled(draft.traversals)];
  const items = [
    ...traversals.map((Include) => ({ Include })),
    ...(byGlobs ? globItem(projects, traversals) : projects.map((Include) => ({ Include }))),
  ];
  return [
    `<Project Sdk="${sdk}">`,
    '  <ItemGroup>',
    ...items.map((item) => `    <ProjectReference${attributes(item)} />`),
    '  </ItemGroup>',
    '</Project>\n',
  ].join('\n');
}
