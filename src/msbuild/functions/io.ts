import { delimiter, relative, sep } from 'node:path';
import { matchesName } from '../globs/pattern.js';
import { fileNameKey } from '../letter-case.js';
import {
  combine,
  extensionOf,
  fileName,
  folderOf,
  fullPath,
  isRooted,
  isSeparator,
  rootOf,
  stemOf,
  withTrailingSlash,
} from '../paths.js';
import type { EntryKind } from '../disk.js';
import { type Arguments, character, type Member, members, type NetObject } from './values.js';

/** A path that a function was given, made absolute. */
export function located(args: Arguments, path: string): string {
  if (!path || path.includes('\0')) args.fail('the path is empty or not valid');
  return fullPath(path, args.scope.host.files.workingFolder);
}

export function exists(kind: EntryKind): Member<null> {
  return (args) => args.text(0) !== '' && args.scope.host.files.kind(located(args, args.text(0))) === kind;
}

function changeExtension(args: Arguments): string {
  const path = args.text(0);
  const stem = path.slice(0, path.length - fileName(path).length) + stemOf(path);
  const extension = args.values[1] === null ? '' : `.${args.text(1).replace(/^\./, '')}`;
  return path && stem + extension;
}

function relativePath(args: Arguments): string {
  const to = located(args, args.text(1));
  const path = relative(located(args, args.text(0)), to) || '.';
  return isSeparator(to.at(-1)) && !/(^|[\\/])\.\.?$/.test(path) ? withTrailingSlash(path) : path;
}

export const PATH = members({
  DirectorySeparatorChar: () => character(sep),
  AltDirectorySeparatorChar: () => character('/'),
  PathSeparator: () => character(delimiter),
  'Combine/*': (args) => args.texts().reduce(combine, ''),
  'GetFullPath/1': (args) => located(args, args.text(0)),
  'GetFullPath/2': (args) =>
    isRooted(args.text(1)) && args.text(0) ? fullPath(args.text(0), args.text(1)) : args.unsupported(),
  'GetDirectoryName/1': (args) => {
    const path = args.text(0);
    return path === rootOf(path) ? null : folderOf(path);
  },
  'GetFileName/1': (args) => fileName(args.text(0)),
  'GetFileNameWithoutExtension/1': (args) => stemOf(args.text(0)),
  'GetExtension/1': (args) => extensionOf(args.text(0)),
  'HasExtension/1': (args) => extensionOf(args.text(0)) !== '',
  'ChangeExtension/2': changeExtension,
  'IsPathRooted/1': (args) => isRooted(args.text(0)),
  'GetPathRoot/1': (args) => (args.text(0) ? rootOf(args.text(0)) : null),
  'GetRelativePath/2': relativePath,
});

export const FILE = members({
  'Exists/1': exists('file'),
  'ReadAllText/1': (args) => {
    const path = located(args, args.text(0));
    const { files } = args.scope.host;
    return files.kind(path) === 'file' ? files.text(path) : args.fail(`the file ${path} does not exist`);
  },
});

function folderInfo(path: string): NetObject | null {
  if (!path) return null;
  return {
    type: 'System.IO.DirectoryInfo',
    text: path,
    members: members({
      FullName: () => path,
      Name: () => fileName(path) || path,
      Parent: () => folderInfo(folderOf(path)),
    }),
  };
}

/** .NET gives the entries in the disk's own order, which Node hides: only their number is certain. */
function listing(kind: EntryKind): Member<null> {
  return (args) => {
    const { files } = args.scope.host;
    const pattern = args.count > 1 && args.text(1) !== '*.*' ? args.text(1) : '*';
    const [depth] = args.count > 2 ? args.flags(2, 'System.IO.SearchOption') : ['TopDirectoryOnly'];
    if (/[\\/?]|\.\*?$|^$/.test(pattern) || !/^(TopDirectoryOnly|AllDirectories)$/.test(depth ?? ''))
      args.unsupported();
    if (files.kind(located(args, args.text(0))) !== 'folder') args.fail('the folder does not exist');
    const [found, folders]: [string[], string[]] = [[], [args.text(0)]];
    for (const folder of folders) {
      for (const entry of files.list(located(args, folder))) {
        const path = combine(folder, entry.name);
        if (entry.kind === kind && matchesName(fileNameKey(pattern), fileNameKey(entry.name))) found.push(path);
        if (entry.kind === 'folder' && depth === 'AllDirectories') folders.push(entry.link ? args.unsupported() : path);
      }
    }
    return found.length < 2 ? found : { type: 'folder listing', members: members({ Length: () => found.length }) };
  };
}

export const DIRECTORY = members({
  'Exists/1': exists('folder'),
  'GetParent/1': (args) => folderInfo(folderOf(located(args, args.text(0)))),
  'GetFiles/1 GetFiles/2 GetFiles/3': listing('file'),
  'GetDirectories/1 GetDirectories/2 GetDirectories/3': listing('folder'),
});
