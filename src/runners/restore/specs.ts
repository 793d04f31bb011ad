import { join, resolve } from 'node:path';
import { unescape } from '../../msbuild/escaping.js';
import type { ReturnedItem } from '../../msbuild/model.js';
import type { Task } from '../../plan/task.js';
import type { Product } from '../builder.js';

/** NuGet's targets for describing one project. Its own Restore target calls them for every project in turn. */
export const SPEC_TARGETS = ['_GenerateRestoreGraphProjectEntry', '_GenerateProjectRestoreGraph'];

export function assetsFile(outputFolder: string): string {
  return join(outputFolder, 'project.assets.json');
}

/** What NuGet needs in order to restore one project. */
export interface Spec {
  readonly path: string;
  /** The question that it answers. */
  readonly task: Task;
  readonly references: readonly string[];
  /** The folder of project.assets.json. */
  readonly outputFolder: string;
  readonly configFiles: readonly string[];
  /** Empty for the usual place. */
  readonly lockFile: string;
  items(): readonly ReturnedItem[];
}

/**
 * Drops the random names of NuGet's items, so that equal specs compare equal, and notes the few facts that are needed
 * even when nothing is restored.
 */
export function restoreProduct(product: Product): Product {
  const distinct = new Map(
    Object.values(product.contents().answers).flatMap((items) => items.map((item) => [item.include, item])),
  );
  const items = [...distinct.values()].map(({ metadata }) => ({ include: '', metadata: withoutOrigin(metadata) }));
  const values = (type: string, name: string): string[] =>
    items
      .flatMap(({ metadata }) => (metadata.Type === type && metadata[name] ? metadata[name].split(';') : []))
      .map(unescape);
  const properties = {
    ...product.properties,
    restorable: String(items.some(({ metadata }) => metadata.Type === 'ProjectSpec')),
    references: [...new Set(values('ProjectReference', 'ProjectPath'))].join('\n'),
    outputFolder: values('ProjectSpec', 'OutputPath').join(),
    configFiles: values('ProjectSpec', 'ConfigFilePaths').join('\n'),
    lockFile: values('ProjectSpec', 'NuGetLockFilePath').join(),
  };
  return { ...product, properties, contents: () => ({ answers: { spec: items } }) };
}

function withoutOrigin(metadata: ReturnedItem['metadata']): ReturnedItem['metadata'] {
  return Object.fromEntries(
    Object.entries(metadata).filter(([name]) => !/^(MSBuildSource|OriginalItemSpec$)/.test(name)),
  );
}

/** Nothing for a project that NuGet does not restore. */
export function specOf(task: Task, product: Product): Spec | undefined {
  const { restorable, references = '', outputFolder = '', configFiles = '', lockFile = '' } = product.properties;
  if (restorable !== 'true') return undefined;
  const lines = (text: string): string[] => (text ? text.split('\n') : []);
  return {
    path: task.node.path,
    task,
    references: lines(references),
    outputFolder: outputFolder && resolve(outputFolder),
    configFiles: lines(configFiles),
    lockFile,
    items: () => product.contents().answers.spec ?? [],
  };
}
