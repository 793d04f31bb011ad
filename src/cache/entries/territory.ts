import { isAbsolute, normalize } from 'node:path';
import type { GraphLoader } from '../../graph/loader.js';
import type { Node } from '../../graph/model.js';
import { matchesGlob } from '../../msbuild/globs/match.js';
import type { Project } from '../../msbuild/model.js';
import { attempt } from '../../msbuild/unknown.js';
import { reachesThroughLink } from '../../platform/files.js';
import { isInside } from '../../platform/paths.js';
import { unlessRefused } from '../../runners/catalogue.js';
import { outputFolders } from '../evidence/layout.js';

const FOLDERS = [
  'BaseOutputPath',
  'OutputPath',
  'OutDir',
  'BaseIntermediateOutputPath',
  'IntermediateOutputPath',
  'PublishDir',
  'PackageOutputPath',
];

/** Says whether an entry may write or delete a file. */
export type Territory = (path: string) => boolean;

/**
 * Where a node's outputs go, by the repository's own files and never by what an entry claims. MSBuild is asked only if
 * one of `wanted` lies outside what the evaluator knows.
 */
export async function territoryOf(node: Node, wanted: readonly string[], loader: GraphLoader): Promise<Territory> {
  if (node.kind === 'command') {
    const declared = (path: string): boolean => node.outputs.some((pattern) => matchesGlob(pattern, path, node.path));
    return (path) => isPlain(path) && declared(path) && !reachesThroughLink(node.path, path);
  }
  const read = (project: Project): Territory => {
    const known = FOLDERS.map((name) => attempt(() => project.property(name)));
    const territory = within(
      node.path,
      known.filter((value) => typeof value === 'string'),
    );
    return wanted.every(territory)
      ? territory
      : within(
          node.path,
          FOLDERS.map((name) => project.property(name)),
        );
  };
  return (await unlessRefused(loader.read(node, read))) ?? (() => false);
}

function within(project: string, values: readonly string[]): Territory {
  const folders = outputFolders(project, values);
  const verdicts = new Map<string, boolean>();
  return (path) => {
    if (!isPlain(path)) return false;
    const parent = path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    let allowed = verdicts.get(parent);
    allowed ??= folders.some(
      (folder) => folder !== path && isInside(folder, path) && !reachesThroughLink(folder, path),
    );
    verdicts.set(parent, allowed);
    return allowed;
  };
}

export function isPlain(path: string): boolean {
  return isAbsolute(path) && normalize(path) === path && !path.includes('\0');
}
