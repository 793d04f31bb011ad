import { dirname, relative, resolve, sep } from 'node:path';
import { isInside } from '../../platform/paths.js';

/** A path as MSBuild reads it, with either slash. */
export function resolveIn(folder: string, text: string): string {
  return resolve(folder, text.replaceAll('\\', sep));
}

/** The folders that these properties name. One that holds the project itself says nothing about what is an output. */
export function outputFolders(project: string, values: readonly (string | undefined)[]): string[] {
  const folders = values.flatMap((value) => (value?.trim() ? resolveIn(dirname(project), value.trim()) : []));
  return [...new Set(folders)].filter((folder) => !isInside(folder, project));
}

export function inAny(folders: readonly string[], path: string): boolean {
  return folders.some((folder) => isInside(folder, path));
}

/** The entry of `folder` that is `path` or leads to it. */
export function entryToward(folder: string, path: string): string | undefined {
  return path !== folder && isInside(folder, path) ? relative(folder, path).split(sep)[0] : undefined;
}

/** Where one project's build writes. */
export class Layout {
  /** The project's own. */
  readonly folder: string;
  /** `obj/Debug/net10.0`: all in it is this build's own. */
  readonly intermediate: readonly string[];
  /** `bin/Debug/net10.0` and the like, which other projects may share. */
  readonly final: readonly string[];
  readonly own: readonly string[];
  /** Those, with `bin` and `obj` themselves. */
  readonly all: readonly string[];
  /** Where the restore writes. */
  readonly restore: readonly string[];

  constructor(project: string, properties: Readonly<Record<string, string>>) {
    const folders = (...names: string[]): string[] =>
      outputFolders(
        project,
        names.map((name) => properties[name]),
      );
    this.folder = dirname(project);
    this.intermediate = folders('IntermediateOutputPath');
    this.final = folders('OutDir', 'PublishDir', 'PackageOutputPath');
    this.restore = folders('MSBuildProjectExtensionsPath');
    this.own = [...this.intermediate, ...this.final];
    this.all = [...this.own, ...this.restore, ...folders('OutputPath', 'BaseOutputPath', 'BaseIntermediateOutputPath')];
  }
}
