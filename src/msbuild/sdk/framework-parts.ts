import { parseFramework } from '../../frameworks/framework.js';
import { formatVersion } from '../../frameworks/version.js';
import { escape, unescape } from '../escaping.js';

export const FRAMEWORK_PARTS = [
  'TargetFrameworkIdentifier',
  'TargetFrameworkVersion',
  'TargetPlatformIdentifier',
  'TargetPlatformVersion',
] as const;

export type FrameworkPart = (typeof FRAMEWORK_PARTS)[number];

/** The four properties that the SDK derives from a TargetFramework, spelled as it spells them. All text is escaped. */
export function frameworkParts(targetFramework: string): Record<FrameworkPart, string> {
  const { identifier, version, platform, platformVersion } = parseFramework(unescape(targetFramework));
  const isWindows = platform.toLowerCase() === 'windows';
  const digits = isWindows && platformVersion[0] >= 10 ? 4 : 2;
  return {
    TargetFrameworkIdentifier: identifier,
    TargetFrameworkVersion: `v${formatVersion(version)}`,
    TargetPlatformIdentifier: isWindows ? 'Windows' : escape(platform),
    TargetPlatformVersion: platformVersion.some(Boolean) ? formatVersion(platformVersion, digits) : '',
  };
}
