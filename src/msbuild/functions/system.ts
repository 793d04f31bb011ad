import { EOL } from 'node:os';
import { members, type NetObject } from './values.js';

const PLATFORMS: Readonly<Partial<Record<NodeJS.Platform, readonly string[]>>> = {
  win32: ['WINDOWS'],
  darwin: ['OSX', 'MACOS'],
};

export function isPlatform(name: string): boolean {
  return (PLATFORMS[process.platform] ?? [process.platform.toUpperCase()]).includes(name.toUpperCase());
}

function platform(name: string): NetObject {
  return { type: 'System.Runtime.InteropServices.OSPlatform', text: name, members: members({}) };
}

export const OS_PLATFORM = members({
  Linux: () => platform('LINUX'),
  Windows: () => platform('WINDOWS'),
  OSX: () => platform('OSX'),
  FreeBSD: () => platform('FREEBSD'),
  'Create/1': (args) => platform(args.text(0) || args.fail('the name is empty')),
});

// The architecture is left to MSBuild: dotnet may run under emulation while Node does not.
export const RUNTIME_INFORMATION = members({
  'IsOSPlatform/1': (args) => (typeof args.values[0] === 'object' ? isPlatform(args.shown(0)) : args.unsupported()),
});

export const OPERATING_SYSTEM = members({
  'IsLinux/0': () => isPlatform('LINUX'),
  'IsWindows/0': () => isPlatform('WINDOWS'),
  'IsMacOS/0': () => isPlatform('OSX'),
  'IsFreeBSD/0': () => isPlatform('FREEBSD'),
  'IsOSPlatform/1': (args) => isPlatform(args.text(0)),
});

export const ENVIRONMENT = members({
  NewLine: () => EOL,
  'GetEnvironmentVariable/1': (args) => {
    const name = args.text(0);
    const { env } = args.scope.host;
    const key = isPlatform('WINDOWS') ? Object.keys(env).find((key) => key.toUpperCase() === name.toUpperCase()) : name;
    // The dotnet command sets variables of its own before MSBuild starts.
    if (key === undefined || !Object.hasOwn(env, key))
      return /^(DOTNET_|MSBuild)/i.test(name) ? args.unsupported() : null;
    return env[key] ?? null;
  },
});

function guid(text: string): NetObject {
  const forms = new Map(Object.entries({ D: text, N: text.replaceAll('-', ''), B: `{${text}}`, P: `(${text})` }));
  return {
    type: 'System.Guid',
    text,
    members: members({ 'ToString/1': (args) => forms.get(args.text(0).toUpperCase()) ?? args.unsupported() }),
  };
}

export const GUID = members({
  Empty: () => guid('00000000-0000-0000-0000-000000000000'),
  'NewGuid/0': () => guid(crypto.randomUUID()),
});
