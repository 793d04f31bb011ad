import { dirname, sep } from 'node:path';
import type { Project } from '../../msbuild/model.js';
import { postOrder } from '../order.js';
import { ifKnown } from '../values.js';
import { textOf, type XmlFiles } from '../xml-files.js';

/** Properties through which the SDK's own targets read a file. */
const FILE_PROPERTIES = [
  'AppConfig',
  'ApplicationIcon',
  'ApplicationManifest',
  'AssemblyOriginatorKeyFile',
  'CodeAnalysisRuleSet',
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
  const property = (name: string): string => ifKnown(() => project.property(name)) ?? '';
  const hints = ifKnown(() => project.items('Reference').map((item) => item.metadata('HintPath'))) ?? [];
  const commands = [property('PreBuildEvent'), property('PostBuildEvent')];
  for (const file of new Set([...project.targets.values()].map(({ position }) => position.file))) {
    const expand = (_: string, name: string): string =>
      name.toLowerCase() === 'msbuildthisfiledirectory' ? dirname(file) + sep : property(name);
    for (const text of targetTexts(file, files)) commands.push(text.replace(/\$\((\w+)\)/g, expand));
  }
  const words = commands.flatMap((text) => [...text.split(/[;"']/), ...text.split(/[;"'\s=<>|&]/)]);
  const paths = [...FILE_PROPERTIES.map(property), ...hints, ...words].map((path) => path.trim());
  return [...new Set(paths)].filter((path) => /\w/.test(path) && /[./\\]/.test(path));
}

function targetTexts(file: string, files: XmlFiles): string[] {
  const targets = files.elements(file).filter(({ name }) => name === 'Target' || name === 'UsingTask');
  return postOrder(targets, (element) => element.children).flatMap((element) => [
    textOf(element),
    ...element.attributes.filter(({ name }) => !/^(Exclude|Remove|Outputs|Text)$/.test(name)).map(({ value }) => value),
  ]);
}
