import { CHECK } from '../../diagnostics/codes/check.js';
import { type Diagnostic, error, warning } from '../../diagnostics/diagnostic.js';
import { parseFramework, samePlatform } from '../../frameworks/framework.js';
import { compareVersions, formatVersion, parseVersion, type Version } from '../../frameworks/version.js';
import { ifKnown } from '../../msbuild/unknown.js';
import { gather } from '../pending.js';
import { frameworkOf } from '../projects/shape.js';
import { usesOf } from './references.js';
import { about, type Build, placeOf, type Subject } from './subject.js';

const SUPPORTED = 'SupportedOSPlatformVersion';

/** Either is missing where it is a workload's default. */
interface PlatformVersions {
  readonly target?: Version;
  /** The oldest version of the system on which the build is to run. */
  readonly supported?: Version;
}

export function checkPlatformVersions(subject: Subject): Diagnostic[] {
  const above = gather(subject.builds, (build) => {
    const { target, supported } = versionsOf(subject, build);
    if (!target || !supported || compareVersions(supported, target) <= 0) return [];
    const message = `${SUPPORTED} ${formatVersion(supported)} is above the platform version ${formatVersion(target)} of ${build.framework} (NETSDK1135). Lower it, or raise the version in the target framework.`;
    return [about(build, error(CHECK.supportedAboveTarget, message, placeOf(subject, build, SUPPORTED)))];
  });
  const below = gather(usesOf(subject), ({ from, to, position }) => {
    const [own, needed] = [from, to].map((build) => versionsOf(subject, build).supported);
    const comparable = samePlatform(parseFramework(from.framework), parseFramework(to.framework));
    if (!own || !needed || !comparable || compareVersions(own, needed) >= 0) return [];
    const message = `${subject.show(from.path)} has ${SUPPORTED} ${formatVersion(own)} for ${from.framework}, but ${subject.show(to.path)} needs ${formatVersion(needed)}. Raise it here, or guard each call.`;
    return [about(from, warning(CHECK.supportedBelowReference, message, position))];
  });
  return [...above, ...below];
}

function versionsOf({ read }: Subject, build: Build): PlatformVersions {
  const { platform } = parseFramework(build.framework);
  if (!platform) return {};
  return read(build, (project) => {
    const version = (name: string): Version | undefined => {
      const parsed = parseVersion(ifKnown(() => project.property(name).trim()) ?? '');
      return parsed?.some(Boolean) ? parsed : undefined;
    };
    const { platformVersion } = frameworkOf(build.framework, project);
    const target = platformVersion.some(Boolean) ? platformVersion : undefined;
    const implied = platform.toLowerCase() === 'windows' ? (version('TargetPlatformMinVersion') ?? target) : undefined;
    return { target, supported: version(SUPPORTED) ?? implied };
  });
}
