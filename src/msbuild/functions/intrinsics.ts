import { sep } from 'node:path';
import { isCompatible } from '../../frameworks/compatibility.js';
import { type Framework, parseFramework, sameIdentifierAndVersion } from '../../frameworks/framework.js';
import { formatVersion, type Version } from '../../frameworks/version.js';
import { escape, unescape } from '../escaping.js';
import { fileNameKey } from '../letter-case.js';
import { combine, fileName, fixSlashes, folderOf, isRooted, WINDOWS, withTrailingSlash } from '../paths.js';
import { stableStringHash } from './hashes.js';
import { exists, located } from './io.js';
import { arithmetic } from './numbers.js';
import { isPlatform } from './system.js';
import { type Arguments, members, type Value } from './values.js';
import { compareLoosely } from './versions.js';

/** The rest of `[MSBuild]`, which describes the installation. */
export const OTHER_INTRINSICS =
  /^(doestaskhostexist|get(currenttoolsdirectory|toolsdirectory(32|64)|msbuild(sdks|extensions)path|vsinstallroot|programfiles32)|registerbuildcheck)$/;

const divisor = (value: bigint, args: Arguments): bigint => value || args.fail('it divides by zero');
const framework = (args: Arguments, index = 0): Framework => parseFramework(args.text(index));
const normalized = (args: Arguments): string => fixSlashes(located(args, args.texts().reduce(combine, '')));

function versionText(args: Arguments, version: Version): string {
  const parts = args.count > 1 ? args.integer(1) : 2;
  return parts >= 1 && parts <= 4 ? formatVersion(version, parts) : args.unsupported();
}

function filterFrameworks(args: Arguments): string {
  const [names = [], filters = []] = args.texts().map((list) => list.split(';').filter(Boolean));
  const isWanted = (name: string): boolean =>
    filters.some((filter) => sameIdentifierAndVersion(parseFramework(name), parseFramework(filter)));
  return names.filter(isWanted).join(';');
}

function makeRelative(args: Arguments): string {
  const [base, path] = [located(args, args.text(0)), located(args, args.text(1))];
  const [from = [], to = []] = [base, path].map((full) => full.split(sep).filter(Boolean));
  if (!to.length || (!isRooted(args.text(1)) && args.text(1).startsWith(to[0] ?? ''))) args.unsupported();
  if (!isRooted(args.text(1))) return fixSlashes(args.text(1));
  let shared = 0;
  while (shared < from.length && fileNameKey(from[shared]) === fileNameKey(to[shared])) shared++;
  if (shared === from.length && shared === to.length) return '.';
  if (shared === 0) return path;
  const steps = [...from.slice(shared).fill('..'), ...to.slice(shared)].join(sep);
  return path.endsWith(sep) ? steps + sep : steps;
}

function folderAbove(args: Arguments, start: string, name: string): string {
  return args.scope.host.files.folderAbove(located(args, start), name);
}

function pathAbove(args: Arguments): string {
  const name = args.text(0);
  if (fileName(name) !== name) args.fail('it takes the name of a file, with no folder');
  const folder = folderAbove(args, args.count > 1 ? args.text(1) : folderOf(args.scope.site.source.file), name);
  return folder && fixSlashes(combine(folder, name));
}

function registryValue(args: Arguments): Value {
  return WINDOWS ? args.unsupported() : (args.values[2] ?? null);
}

export const INTRINSICS = members({
  'Add/2': arithmetic(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  'Subtract/2': arithmetic(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  'Multiply/2': arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  'Divide/2': arithmetic(
    (a, b, args) => a / divisor(b, args),
    (a, b) => a / b,
  ),
  'Modulo/2': arithmetic(
    (a, b, args) => a % divisor(b, args),
    (a, b) => a % b,
  ),
  'BitwiseOr/2': (args) => args.integer(0) | args.integer(1),
  'BitwiseAnd/2': (args) => args.integer(0) & args.integer(1),
  'BitwiseXor/2': (args) => args.integer(0) ^ args.integer(1),
  'BitwiseNot/1': (args) => ~args.integer(0),
  'LeftShift/2': (args) => args.integer(0) << args.integer(1),
  'RightShift/2': (args) => args.integer(0) >> args.integer(1),
  'RightShiftUnsigned/2': (args) => (args.integer(0) >>> args.integer(1)) | 0,

  'Escape/1': (args) => escape(args.text(0)),
  'Unescape/1': (args) => unescape(args.text(0)),
  'ValueOrDefault/2': (args) => args.texts().find(Boolean) ?? '',
  'ConvertToBase64/1': (args) => Buffer.from(args.text(0)).toString('base64'),
  'ConvertFromBase64/1': (args) => {
    const bytes = Buffer.from(args.text(0), 'base64');
    return bytes.toString('base64') === args.text(0) ? bytes.toString() : args.unsupported();
  },
  'SubstringByAsciiChars/3': (args) => {
    const [start, length] = [args.integer(1), args.integer(2)];
    if (start < 0 || length < 0) args.fail('a position is negative');
    return args
      .text(0)
      .slice(start, start + length)
      .replace(/[^ -~]|["<>|:*?\\/]/g, '_');
  },
  'StableStringHash/1 StableStringHash/2': stableStringHash,

  'EnsureTrailingSlash/1': (args) => withTrailingSlash(fixSlashes(args.text(0))),
  'NormalizePath/*': normalized,
  'NormalizeDirectory/*': (args) => withTrailingSlash(normalized(args)),
  'MakeRelative/2': makeRelative,
  'GetDirectoryNameOfFileAbove/2': (args) => folderAbove(args, args.text(0), args.text(1)),
  'GetPathOfFileAbove/1 GetPathOfFileAbove/2': pathAbove,
  'FileExists/1': (args) => (args.text(0).includes('\\') ? args.unsupported() : exists('file')(args, null)),
  'DirectoryExists/1': (args) => (args.text(0).includes('\\') ? args.unsupported() : exists('folder')(args, null)),

  'VersionEquals/2': (args) => compareLoosely(args) === 0,
  'VersionNotEquals/2': (args) => compareLoosely(args) !== 0,
  'VersionGreaterThan/2': (args) => compareLoosely(args) > 0,
  'VersionGreaterThanOrEquals/2': (args) => compareLoosely(args) >= 0,
  'VersionLessThan/2': (args) => compareLoosely(args) < 0,
  'VersionLessThanOrEquals/2': (args) => compareLoosely(args) <= 0,

  'GetTargetFrameworkIdentifier/1': (args) => framework(args).identifier,
  'GetTargetFrameworkVersion/1 GetTargetFrameworkVersion/2': (args) => versionText(args, framework(args).version),
  'GetTargetPlatformIdentifier/1': (args) => framework(args).platform,
  'GetTargetPlatformVersion/1 GetTargetPlatformVersion/2': (args) => versionText(args, framework(args).platformVersion),
  'IsTargetFrameworkCompatible/2': (args) => isCompatible(framework(args), framework(args, 1)),
  'FilterTargetFrameworks/2': filterFrameworks,

  'IsOSPlatform/1': (args) => isPlatform(args.text(0) || args.fail('the name is empty')),
  'IsOsUnixLike/0': () => !WINDOWS,
  'IsOsBsdLike/0': () => process.platform.endsWith('bsd'),
  'IsRunningFromVisualStudio/0': () => false,
  'GetRegistryValue/2 GetRegistryValue/3 GetRegistryValueFromView/*': registryValue,
  'AreFeaturesEnabled/1': (args) =>
    /^\d+\.\d+$/.test(args.text(0)) && !args.scope.host.env['MSBUILDDISABLEFEATURESFROMVERSION']
      ? true
      : args.unsupported(),
  // The features that MSBuild knows differ between its versions, but all have one of these prefixes.
  'CheckFeatureAvailability/1': (args) =>
    /_|^(Build|Cache|Eval|Task|Terminal|MSBuild)/i.test(args.text(0)) ? args.unsupported() : 'Undefined',
});
