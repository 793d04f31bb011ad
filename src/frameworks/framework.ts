import { compareVersions, NO_VERSION, parseVersion, type Version } from './version.js';

/** A target framework as NuGet understands it. */
export interface Framework {
  /** The long name, such as `.NETCoreApp`; `Unsupported` for a name that is not a framework. */
  readonly identifier: string;
  readonly version: Version;
  /** The text after the dash, before .NET 5. */
  readonly profile: string;
  /** The name after the dash, from .NET 5 on, as it was written. */
  readonly platform: string;
  readonly platformVersion: Version;
}

export const NET_CORE = '.NETCoreApp';
export const NET_FRAMEWORK = '.NETFramework';
export const NET_STANDARD = '.NETStandard';
export const PORTABLE = '.NETPortable';
export const UNSUPPORTED = 'Unsupported';

/** Long names, each with its short forms. */
const FAMILIES: Readonly<Record<string, readonly string[]>> = {
  [NET_CORE]: ['netcoreapp'],
  [NET_FRAMEWORK]: ['net', 'netframework', '.net'],
  [NET_STANDARD]: ['netstandard'],
  [PORTABLE]: ['portable', 'netportable'],
  '.NETCore': ['netcore'],
  '.NETMicroFramework': ['netmf'],
  '.NETnanoFramework': ['netnano'],
  '.NETPlatform': ['dotnet', 'netplatform'],
  '.NETStandardApp': ['netstandardapp'],
  'ASP.NET': ['aspnet'],
  'ASP.NETCore': ['aspnetcore'],
  DNX: [],
  DNXCore: [],
  MonoAndroid: [],
  MonoMac: [],
  MonoTouch: [],
  native: [],
  Silverlight: ['sl'],
  Tizen: [],
  UAP: [],
  Windows: ['win'],
  WindowsPhone: ['wp'],
  WindowsPhoneApp: ['wpa'],
  WinRT: [],
  'Xamarin.iOS': ['xamarinios'],
  'Xamarin.Mac': ['xamarinmac'],
  'Xamarin.PlayStation3': ['xamarinpsthree'],
  'Xamarin.PlayStation4': ['xamarinpsfour'],
  'Xamarin.PlayStationVita': ['xamarinpsvita'],
  'Xamarin.TVOS': ['xamarintvos'],
  'Xamarin.WatchOS': ['xamarinwatchos'],
  'Xamarin.Xbox360': ['xamarinxboxthreesixty'],
  'Xamarin.XboxOne': ['xamarinxboxone'],
};

const IDENTIFIERS = new Map(
  Object.entries(FAMILIES).flatMap(([long, short]) => [long.toLowerCase(), ...short].map((name) => [name, long])),
);
const SPECIAL = new Map(['Any', 'Agnostic'].map((name) => [name.toLowerCase(), name]));
const parsed = new Map<string, Framework>();

/** Reads a short name (`net8.0-windows`) or a long one (`.NETFramework,Version=v4.8`). It never throws. */
export function parseFramework(name: string): Framework {
  let framework = parsed.get(name);
  if (!framework) {
    framework = (name.includes(',') ? parseLongName(name) : parseShortName(name)) ?? plain(UNSUPPORTED);
    parsed.set(name, framework);
  }
  return framework;
}

export function sameFramework(a: Framework, b: Framework): boolean {
  return (
    sameIdentifierAndVersion(a, b) &&
    a.profile.toLowerCase() === b.profile.toLowerCase() &&
    samePlatform(a, b) &&
    compareVersions(a.platformVersion, b.platformVersion) === 0
  );
}

/** What `FilterTargetFrameworks` compares. */
export function sameIdentifierAndVersion(a: Framework, b: Framework): boolean {
  return a.identifier === b.identifier && compareVersions(a.version, b.version) === 0;
}

export function samePlatform(a: Framework, b: Framework): boolean {
  return a.platform.toLowerCase() === b.platform.toLowerCase();
}

function plain(identifier: string, version: Version = NO_VERSION, profile = ''): Framework {
  return { identifier, version, profile, platform: '', platformVersion: NO_VERSION };
}

function parseShortName(name: string): Framework | undefined {
  const special = SPECIAL.get(name.toLowerCase());
  if (special) return plain(special);
  const [, family = '', digits = '', suffix = ''] = /^([a-z.]+)(\d[\d.]*)?(?:-([a-z\d.+-]+))?$/i.exec(name) ?? [];
  const identifier = IDENTIFIERS.get(family.toLowerCase());
  const version = digits ? parseVersion(digits.includes('.') ? digits : dotted(digits)) : NO_VERSION;
  if (!identifier || !version) return undefined;
  const modern = version[0] >= 5 && (identifier === NET_FRAMEWORK || identifier === NET_CORE);
  if (!modern) return plain(identifier, version, suffix);
  const [, platform = '', platformDigits = ''] = /^([a-z]*)(.*)$/i.exec(suffix) ?? [];
  const platformVersion = platformDigits ? parseVersion(platformDigits) : NO_VERSION;
  return platformVersion && { ...plain(NET_CORE, version), platform, platformVersion };
}

/** Without dots, each digit is a part: `472` is 4.7.2, and `10` is 1.0. */
function dotted(digits: string): string {
  return digits.slice(0, 4).split('').join('.');
}

function parseLongName(name: string): Framework | undefined {
  const [family = '', ...parts] = name.split(',').map((part) => part.trim());
  const field = (key: string): string | undefined =>
    parts.find((part) => part.toLowerCase().startsWith(key))?.slice(key.length);
  const version = parseVersion(field('version=')?.replace(/^v/i, '') ?? '0');
  const identifier = IDENTIFIERS.get(family.toLowerCase()) ?? SPECIAL.get(family.toLowerCase()) ?? family;
  return version && identifier ? plain(identifier, version, field('profile=')) : undefined;
}
