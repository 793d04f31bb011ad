import { dirname, join } from 'node:path';
import { foldersUpFrom } from '../../platform/paths.js';
import type { Product } from '../../runners/builder.js';
import type { Disk } from '../disk.js';

/** The spellings that NuGet looks for where letter case matters. */
const NAMES = ['nuget.config', 'NuGet.config', 'NuGet.Config'];

/**
 * NuGet finds and reads its configuration by its own means, unseen by MSBuild: the files that it reported, the places
 * where a nearer one could appear, and the variables that the files expand.
 */
export function nugetConfiguration(
  project: string,
  { properties }: Product,
  disk: Disk,
): { files: string[]; variables: string[] } {
  const used = properties.configFiles?.split('\n').filter(Boolean) ?? [];
  const nearer = foldersUpFrom(dirname(project)).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const expanded = used.flatMap((file) => disk.text(file).match(/(?<=%)\w+(?=%)/g) ?? []);
  return { files: [...used, ...nearer], variables: ['nuget_*', ...expanded] };
}
