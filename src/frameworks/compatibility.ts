import {
  type Framework,
  NET_CORE,
  NET_FRAMEWORK,
  NET_STANDARD,
  parseFramework,
  PORTABLE,
  sameFramework,
  samePlatform,
  UNSUPPORTED,
} from './framework.js';
import { compareVersions } from './version.js';

/** From the first framework on, a family can use the second and all that is older. */
const REACH = [
  ['net45', 'netstandard1.1'],
  ['net451', 'netstandard1.2'],
  ['net46', 'netstandard1.3'],
  ['net461', 'netstandard2.0'],
  ['netcoreapp1.0', 'netstandard1.7'],
  ['netcoreapp2.0', 'netstandard2.0'],
  ['netcoreapp3.0', 'netstandard2.1'],
  ['net6.0-android', 'monoandroid12.0'],
  ['net6.0-tizen', 'tizen9.0'],
  ['uap10.0', 'netstandard1.4'],
  ['uap10.0', 'netcore50'],
  ['uap10.0', 'win81'],
  ['uap10.0', 'wpa81'],
  ['uap10.0.15064', 'netstandard2.0'],
  ['tizen30', 'netstandard1.6'],
  ['tizen40', 'netstandard2.0'],
  ['tizen60', 'netstandard2.1'],
  ['netcore45', 'netstandard1.1'],
  ['netcore45', 'win8'],
  ['netcore451', 'netstandard1.2'],
  ['netcore451', 'win81'],
  ['netcore50', 'netstandard1.4'],
  ['win8', 'netcore45'],
  ['win81', 'netcore451'],
  ['wp8', 'netstandard1.0'],
  ['wpa81', 'netstandard1.2'],
  ['dnxcore50', 'netstandard1.5'],
  ...['monoandroid', 'monomac', 'monotouch', 'xamarinios', 'xamarinmac', 'xamarintvos', 'xamarinwatchos'].map(
    (family) => [family, 'netstandard2.1'] as const,
  ),
] as const;

/** Whether a project that targets `project` can use one that targets `candidate`. */
export function isCompatible(project: Framework, candidate: Framework): boolean {
  if (sameFramework(project, candidate) || project.identifier === 'Any' || candidate.identifier === 'Any') return true;
  if (project.identifier === UNSUPPORTED || candidate.identifier === UNSUPPORTED) return false;
  if (candidate.identifier === 'Agnostic') return true;
  if (project.identifier === PORTABLE) return members(project).every((member) => isCompatible(member, candidate));
  if (candidate.identifier === PORTABLE) return members(candidate).some((member) => isCompatible(project, member));
  return reachOf(project).some((reached) => isSameOrNewer(reached, candidate));
}

/** What the .NET SDK lets .NET Core 2 and .NET Standard 2 fall back to, with warning NU1702. */
export function defaultFallbacks(project: Framework): readonly Framework[] {
  const falls = (project.identifier === NET_CORE || project.identifier === NET_STANDARD) && project.version[0] >= 2;
  return falls ? ['net461', 'net462', 'net47', 'net471', 'net472', 'net48', 'net481'].map(parseFramework) : [];
}

function members(portable: Framework): readonly Framework[] {
  return portable.profile.split('+').map(parseFramework);
}

const reaches = new WeakMap<Framework, readonly Framework[]>();

function reachOf(project: Framework): readonly Framework[] {
  const known = reaches.get(project);
  if (known) return known;
  const reached = new Set([project]);
  for (const framework of reached) {
    for (const [from, to] of REACH) if (isSameOrNewer(framework, parseFramework(from))) reached.add(parseFramework(to));
  }
  reaches.set(project, [...reached]);
  return [...reached];
}

function isSameOrNewer(project: Framework, candidate: Framework): boolean {
  if (project.identifier !== candidate.identifier || profileOf(project) !== profileOf(candidate)) return false;
  if (compareVersions(project.version, candidate.version) < 0) return false;
  if (!candidate.platform) return true;
  return samePlatform(project, candidate) && compareVersions(project.platformVersion, candidate.platformVersion) >= 0;
}

/** The client and full profiles of .NET Framework count as none. */
function profileOf(framework: Framework): string {
  const profile = framework.profile.toLowerCase();
  return framework.identifier === NET_FRAMEWORK && (profile === 'client' || profile === 'full') ? '' : profile;
}
