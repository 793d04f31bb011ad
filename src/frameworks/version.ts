/** Major, minor, build and revision. A part that was not written is zero. */
export type Version = readonly [number, number, number, number];

export const NO_VERSION: Version = [0, 0, 0, 0];

export function version(major: number, minor = 0, build = 0, revision = 0): Version {
  return [major, minor, build, revision];
}

/** One to four numbers between dots. */
export function parseVersion(text: string): Version | undefined {
  if (!/^\d{1,9}(\.\d{1,9}){0,3}$/.test(text)) return undefined;
  const [major = 0, minor, build, revision] = text.split('.').map(Number);
  return version(major, minor, build, revision);
}

export function compareVersions(a: Version, b: Version): number {
  return a[0] - b[0] || a[1] - b[1] || a[2] - b[2] || a[3] - b[3];
}

/** At least `leastParts` parts, and every part that is not zero. */
export function formatVersion(value: Version, leastParts = 2): string {
  const significant = value.findLastIndex((part) => part !== 0) + 1;
  return value.slice(0, Math.max(significant, leastParts, 1)).join('.');
}
