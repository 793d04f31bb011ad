import { expect, test } from 'vitest';
import { hostSystem, runtimeIdentifier } from '../../src/platform/runtime-identifier.js';

test.each([
  ['win32', false, 'ia32', 'win-x86'],
  ['darwin', false, 'arm64', 'osx-arm64'],
  ['linux', true, 'x64', 'linux-x64'],
  ['linux', false, 'amd64', 'linux-musl-x64'],
] as const)('%s (glibc: %s) on %s is %s', (platform, glibc, architecture, expected) => {
  expect(
    runtimeIdentifier(
      hostSystem(platform, () => glibc),
      architecture,
    ),
  ).toBe(expected);
});
