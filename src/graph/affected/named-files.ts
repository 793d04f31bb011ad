import { dirname, sep } from 'node:path';
import type { Project } from '../../msbuild/model.js';
import { resolveFrom } from '../../msbuild/paths.js';
import { ifKnown } from '../../msbuild/unknown.js';
import { textOf } from '../../msbuild/xml/content.js';
import type { XmlElement } from '../../msbuild/xml/tree.js';
import { postOrder } from '../order.js';
import { entries } from '../values.js';
import type { XmlFiles } from '../xml-files.js';

/** Properties through which the SDK's own targets read a file. */
const FILE_PROPERTIES = [
  'AppConfig',
  'ApplicationIcon',
  'ApplicationManifest',
  'AssemblyOriginatorKeyFile',
  'CodeAnalysisRuleSet',
  'CompilerResponseFile',
  'NuGetLockFilePath',
  'NuspecFile',
  'RestoreConfigFile',
  'RunSettingsFilePath',
  'VSTestSetting',
  'Win32Manifest',
  'Win32Resource',
];

/**
 * Paths and patterns, relative to the project, that it may read without holding them as items: in the SDK's file
 * properties, in hint paths, and anywhere in the text of its own targets. Most words of a target name no file, and
 * so match no change.
 */
export function namedFiles(project: Project, files: XmlFiles): string[] {
  const written = files.of(project);
  const values = (names: readonly string[]): string[] =>
    names
      .filter((name) => name in project.globals || written.some((file) => files.named(file, name).length))
      .map((name) => valueOf(project, name));
  const commands = values(['PreBuildEvent', 'PostBuildEvent']);
  const paths = values(FILE_PROPERTIES);
  for (const file of written) {
    for (const element of files.named(file, 'Reference')) {
      const hint = element.children.find(({ name }) => name === 'HintPath');
      paths.push(expand(project, file, hint ? textOf(hint) : (element.attribute('HintPath') ?? '')));
    }
    for (const exec of files.named(file, 'Exec')) {
      const [folder, command] = ['WorkingDirectory', 'Command'].map((name) =>
        expand(project, file, exec.attribute(name) ?? ''),
      );
      if (folder)
        paths.push(...wordsOf(command).flatMap((word) => (/\w\.\w/.test(word) ? `${folder}/${word.trim()}` : [])));
    }
    const targets = [...files.named(file, 'Target'), ...files.named(file, 'UsingTask')];
    for (const text of postOrder(targets, ({ children }) => children).flatMap(textsOf)) {
      commands.push(expand(project, file, text));
    }
  }
  const all = [...paths, ...commands.flatMap(wordsOf)];
  return [...new Set(all.map((path) => path.trim()))].filter((path) => /\w/.test(path) && /[./\\]/.test(path));
}

/** The project files that its own targets give to the MSBuild task. */
export function calledProjects(project: Project, files: XmlFiles): string[] {
  return files
    .of(project)
    .flatMap((file) =>
      files.named(file, 'MSBuild').map((task) => expand(project, file, task.attribute('Projects') ?? '')),
    )
    .flatMap(entries)
    .filter((path) => /proj$/i.test(path))
    .map((path) => resolveFrom(project.path, path));
}

/**
 * MSBuild tells which items and imports a project has, but not which it would have if a deleted file were back. So
 * these are its items of today, and every Include and Import as it is written, whatever the condition.
 */
export function includedFiles(project: Project, files: XmlFiles): string[] {
  const types = new Set<string>();
  const written = files.of(project).flatMap((file) => {
    const items = files.named(file, 'ItemGroup').flatMap(({ children }) => children);
    for (const item of items) if (/\$\(\[|\$\(\w+\./.test(item.attribute('Include') ?? '')) types.add(item.name);
    const paths = (element: XmlElement, name: string): readonly string[] =>
      entries(expand(project, file, element.attribute(name) ?? ''));
    // An import that is in force is judged by what changed in it.
    const imports = files
      .named(file, 'Import')
      .flatMap((element) => paths(element, 'Project'))
      .map((path) => resolveFrom(file, path));
    return [
      ...items.flatMap((item) => paths(item, 'Include')),
      ...imports.filter((path) => !project.imports.includes(path)),
    ];
  });
  const computed = [...types].flatMap((type) => ifKnown(() => project.items(type)) ?? []);
  return [...written, ...computed.map(({ include }) => include)];
}

/** A path may hold spaces, so a text is split both with and without them. */
function wordsOf(text = ''): string[] {
  return [...text.split(/[;"']/), ...text.split(/[;"'\s=<>|&]/)];
}

function textsOf(element: XmlElement): string[] {
  const attributes = element.attributes.filter(({ name }) => !/^(Exclude|Remove|Outputs|Text)$/.test(name));
  const text = element.children.length ? [] : [textOf(element)];
  return [...text, ...attributes.map(({ value }) => value)].filter((each) => /[./\\$]/.test(each));
}

function valueOf(project: Project, property: string): string {
  return ifKnown(() => project.property(property)) ?? '';
}

/** Plain properties only. One without a value stays, so that `$(Unset)/**` does not match the whole disk. */
function expand(project: Project, file: string, text: string): string {
  return text.replace(/\$\((\w+)\)/g, (whole, name: string, at: number) => {
    if (name.toLowerCase() === 'msbuildthisfiledirectory') return dirname(file) + sep;
    return valueOf(project, name) || (/[\\/*]/.test(text[at + whole.length] ?? '') ? whole : '');
  });
}
