import { type BigIntStats, statSync } from 'node:fs';
import { escape, unescape } from '../escaping.js';
import { extensionOf, fileName, fixSlashes, folderOf, fullPath, rootOf, stemOf, withTrailingSlash } from '../paths.js';

/** In the order in which MSBuild prints them, after Identity and the custom metadata. */
export const WELL_KNOWN =
  `FullPath RootDir Filename Extension RelativeDir Directory RecursiveDir ModifiedTime CreatedTime
  AccessedTime DefiningProjectFullPath DefiningProjectDirectory DefiningProjectName DefiningProjectExtension`.split(
    /\s+/,
  );

const KEYS = new Set(['Identity', ...WELL_KNOWN].map((name) => name.toLowerCase()));

const full = (escaped: string, folder: string): string => fullPath(unescape(fixSlashes(escaped)), folder);

/** From an escaped identity and the project's folder to an escaped value. */
const OF_PATH = new Map<string, (escaped: string, folder: string) => string>([
  ['identity', (escaped) => escaped],
  ['fullpath', (escaped, folder) => escape(full(escaped, folder))],
  ['rootdir', (escaped, folder) => rootOf(full(escaped, folder))],
  ['filename', (escaped) => stemOf(fixSlashes(escaped))],
  ['extension', (escaped) => extensionOf(fixSlashes(escaped))],
  [
    'relativedir',
    (escaped) => (escaped === rootOf(escaped) ? escaped : withTrailingSlash(folderOf(fixSlashes(escaped)))),
  ],
  [
    'directory',
    (escaped, folder) => {
      const path = full(escaped, folder);
      return escape(path.slice(rootOf(path).length, path.length - fileName(path).length));
    },
  ],
  ['modifiedtime', (escaped, folder) => timeOf(full(escaped, folder), (stats) => stats.mtimeNs)],
  ['createdtime', (escaped, folder) => timeOf(full(escaped, folder), creationTime)],
  ['accessedtime', (escaped, folder) => timeOf(full(escaped, folder), (stats) => stats.atimeNs)],
]);

const OF_DEFINING_FILE = new Map<string, (file: string) => string>([
  ['definingprojectfullpath', (file) => file],
  ['definingprojectdirectory', (file) => withTrailingSlash(folderOf(file))],
  ['definingprojectname', stemOf],
  ['definingprojectextension', extensionOf],
]);

export function isWellKnown(key: string): boolean {
  return KEYS.has(key);
}

export function isDerivedFromPath(key: string): boolean {
  return OF_PATH.has(key);
}

export function metadataOfPath(key: string, escaped: string, folder: string): string {
  return OF_PATH.get(key)?.(escaped, folder) ?? '';
}

export function metadataOfDefiningFile(key: string, file: string): string {
  return escape(OF_DEFINING_FILE.get(key)?.(file) ?? '');
}

/** On Linux, .NET takes the older of the last change and the last write. */
function creationTime({ birthtimeNs, ctimeNs, mtimeNs }: BigIntStats): bigint {
  return process.platform === 'linux' ? (ctimeNs < mtimeNs ? ctimeNs : mtimeNs) : birthtimeNs;
}

/** Local time to a tenth of a microsecond; empty for what is not a file. */
function timeOf(path: string, pick: (stats: BigIntStats) => bigint): string {
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return '';
    const date = new Date(Number(pick(stats) / 1_000_000n));
    const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString();
    return `${local.slice(0, 10)} ${local.slice(11, 20)}${String((pick(stats) % 1_000_000_000n) / 100n).padStart(7, '0')}`;
  } catch {
    return '';
  }
}
