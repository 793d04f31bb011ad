import { isCompatible } from './compatibility.js';
import { type Framework, NET_CORE, NET_STANDARD, PORTABLE, sameFramework } from './framework.js';
import { compareVersions } from './version.js';

/**
 * The candidate that NuGet picks for a project, or none where the project can use none. The fallbacks are tried in
 * order, and only then.
 */
export function nearestFramework(
  project: Framework,
  candidates: readonly Framework[],
  fallbacks: readonly Framework[] = [],
): Framework | undefined {
  for (const framework of [project, ...fallbacks]) {
    const nearest = candidates.find((candidate) => sameFramework(framework, candidate)) ?? pick(framework, candidates);
    if (nearest) return nearest;
  }
  return undefined;
}

function pick(project: Framework, candidates: readonly Framework[]): Framework | undefined {
  const usable = candidates.filter((candidate) => isCompatible(project, candidate));
  let best = usable.filter((a) => !usable.some((b) => isCompatible(b, a) && !isCompatible(a, b)));
  const prefer = (wanted: (candidate: Framework) => boolean): void => {
    if (best.some(wanted)) best = best.filter(wanted);
  };
  // Android and Tizen projects take their Xamarin-era predecessor over anything before .NET 6.
  if (project.platform) {
    prefer(({ identifier, version }) => identifier === NET_CORE && version[0] >= 6);
    prefer(({ identifier }) => identifier === 'MonoAndroid' || identifier === 'Tizen');
  }
  prefer(({ identifier }) => identifier === project.identifier);
  prefer(({ identifier }) => identifier !== PORTABLE);
  prefer(({ identifier }) => identifier !== NET_STANDARD);
  prefer(({ profile }) => profile.toLowerCase() === project.profile.toLowerCase());
  return best.sort((a, b) => compareVersions(b.version, a.version))[0];
}
