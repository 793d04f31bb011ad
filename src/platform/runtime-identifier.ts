const SYSTEMS: Partial<Record<NodeJS.Platform, string>> = { win32: 'win', darwin: 'osx' };
const ARCHITECTURES = new Map([
  ['amd64', 'x64'],
  ['ia32', 'x86'],
]);

/** Such as `linux-x64`. The architecture may also be spelled as Node or Docker does. */
export function runtimeIdentifier(system: string, architecture: string): string {
  return `${system}-${ARCHITECTURES.get(architecture) ?? architecture}`;
}

/** The operating system, as runtime identifiers name it. */
export function hostSystem(
  platform: NodeJS.Platform = process.platform,
  hasGlibc: () => boolean = runsOnGlibc,
): string {
  if (platform === 'linux') return hasGlibc() ? 'linux' : 'linux-musl';
  return SYSTEMS[platform] ?? platform;
}

function runsOnGlibc(): boolean {
  return 'glibcVersionRuntime' in (process.report.getReport() as { header: object }).header;
}
