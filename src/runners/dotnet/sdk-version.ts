/** The version of an SDK, such as 8.0.204: the hundreds of the third number are its feature band. */
export interface SdkVersion {
  readonly text: string;
  readonly numbers: readonly [major: number, minor: number, patch: number];
  readonly prerelease: readonly string[];
}

const SEMANTIC = /^(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(?:-([\w-]+(?:\.[\w-]+)*))?(?:\+[\w.-]+)?$/;

export function parseSdkVersion(text: string): SdkVersion | undefined {
  const match = SEMANTIC.exec(text);
  if (!match) return undefined;
  return {
    text,
    numbers: [Number(match[1]), Number(match[2]), Number(match[3])],
    prerelease: match[4]?.split('.') ?? [],
  };
}

function compareSdkVersions(a: SdkVersion, b: SdkVersion): number {
  const byNumber = a.numbers[0] - b.numbers[0] || a.numbers[1] - b.numbers[1] || a.numbers[2] - b.numbers[2];
  if (byNumber) return byNumber;
  if (a.prerelease.length === 0 || b.prerelease.length === 0) return b.prerelease.length - a.prerelease.length;
  for (const [index, label] of a.prerelease.entries()) {
    const other = b.prerelease[index];
    if (other !== undefined && other !== label) return compareLabels(label, other);
  }
  return a.prerelease.length - b.prerelease.length;
}

function compareLabels(a: string, b: string): number {
  const [aIsNumber, bIsNumber] = [/^\d+$/.test(a), /^\d+$/.test(b)];
  if (aIsNumber && bIsNumber) return Number(a) - Number(b);
  if (aIsNumber !== bIsNumber) return aIsNumber ? -1 : 1;
  return a < b ? -1 : 1;
}

/** For each policy: how many of major, minor and feature band must stay, and which of the SDKs left is taken. */
export const ROLL_FORWARD = {
  disable: { fixed: 3, take: 'exact' },
  patch: { fixed: 3, take: 'exact or nearest' },
  feature: { fixed: 2, take: 'nearest' },
  minor: { fixed: 1, take: 'nearest' },
  major: { fixed: 0, take: 'nearest' },
  latestpatch: { fixed: 3, take: 'latest' },
  latestfeature: { fixed: 2, take: 'latest' },
  latestminor: { fixed: 1, take: 'latest' },
  latestmajor: { fixed: 0, take: 'latest' },
} as const;

export interface SdkRequest {
  readonly version?: SdkVersion;
  readonly rollForward: keyof typeof ROLL_FORWARD;
  readonly allowPrerelease: boolean;
}

/** The SDK that the `dotnet` host would choose. */
export function chooseSdk(installed: readonly SdkVersion[], request: SdkRequest): SdkVersion | undefined {
  const { version } = request;
  const { fixed, take } = ROLL_FORWARD[request.rollForward];
  const allowPrerelease = request.allowPrerelease || Boolean(version?.prerelease.length);
  const allowed = installed.filter((each) => allowPrerelease || each.prerelease.length === 0).sort(compareSdkVersions);
  if (!version) return allowed.at(-1);
  const exact = allowed.find((each) => each.text === version.text);
  if (take === 'exact' || (take === 'exact or nearest' && exact)) return exact;
  const fitting = allowed.filter(
    (each) => band(each, fixed) === band(version, fixed) && compareSdkVersions(each, version) >= 0,
  );
  const [nearest] = fitting;
  return take === 'latest' || !nearest
    ? fitting.at(-1)
    : fitting.findLast((each) => band(each, 3) === band(nearest, 3));
}

function band({ numbers: [major, minor, patch] }: SdkVersion, parts: number): string {
  return [major, minor, Math.floor(patch / 100)].slice(0, parts).join('.');
}
