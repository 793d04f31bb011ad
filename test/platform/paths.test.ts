import { expect, test } from 'vitest';
import { isInside, pathKey } from '../../src/platform/paths.js';
import { bareEnvironment, variable } from '../../src/platform/platform.js';
import { programCandidates } from '../../src/platform/programs.js';
import { socketAddress } from '../../src/platform/sockets.js';

test.each([
  ['linux', '/repo/App', '/repo/app', false],
  ['darwin', '/repo/App', '/repo/app', true],
  ['darwin', '/repo/caf\u00e9', '/repo/cafe\u0301', true],
  ['win32', 'C:\\Repo\\App', 'c:/repo/app', true],
  ['win32', 'C:\\repo', 'D:\\repo', false],
  ['win32', `\\\\?\\C:\\${'long\\'.repeat(80)}a`, `c:\\${'long\\'.repeat(80)}a`, true],
  ['win32', '\\\\?\\UNC\\host\\share\\a', '\\\\host\\share\\a', true],
] as const)('on %s, %s and %s are one file: %s', (platform, a, b, same) => {
  expect(pathKey(a, platform) === pathKey(b, platform)).toBe(same);
});

test.each([
  ['linux', '/repo', '/repo', true],
  ['linux', '/repo', '/repo/a', true],
  ['linux', '/repo', '/repository', false],
  ['linux', '/repo', '/Repo/a', false],
  ['linux', '/repo', '/repo\\a', false],
  ['linux', '/', '/a', true],
  ['darwin', '/repo', '/Repo/a', true],
  ['win32', 'C:\\', 'c:\\a', true],
  ['win32', 'C:\\repo', '\\\\?\\C:\\Repo\\a', true],
  ['win32', 'C:\\repo', 'D:\\repo\\a', false],
] as const)('on %s, %s holds %s: %s', (platform, folder, path, inside) => {
  expect(isInside(folder, path, platform)).toBe(inside);
});

test('only Windows ignores the case of variable names, and an empty variable is unset', () => {
  expect(variable({ Path: 'a' }, 'PATH', 'win32')).toBe('a');
  expect(variable({ Path: 'a' }, 'PATH', 'linux')).toBeUndefined();
  expect(variable({ PATH: '' }, 'PATH', 'linux')).toBeUndefined();
});

test("a process of traverse's own gets what the system needs, and no secret", () => {
  expect(bareEnvironment({ SYSTEMROOT: 'C:\\Windows', TOKEN: 'x' }, 'win32')).toEqual({ SystemRoot: 'C:\\Windows' });
  expect(bareEnvironment({ TMPDIR: '/t', TOKEN: 'x' }, 'darwin')).toEqual({ TMPDIR: '/t' });
});

test('PATH is read as each shell reads it', () => {
  expect(programCandidates('dotnet', '/repo', { PATH: '/bin::tools' }, 'linux')).toEqual([
    '/bin/dotnet',
    '/repo/dotnet',
    '/repo/tools/dotnet',
  ]);
  expect(programCandidates('dotnet', 'C:\\repo', { Path: '"C:\\Program Files\\dotnet\\";;D:\\x' }, 'win32')).toEqual([
    'C:\\Program Files\\dotnet\\dotnet.exe',
    'D:\\x\\dotnet.exe',
  ]);
});

test('a socket lies in its folder, or in a shorter one, and a named pipe is never used twice', () => {
  expect(socketAddress('/home/a', 'd', 'linux')).toBe('/home/a/d.sock');
  expect(socketAddress(`/${'a'.repeat(100)}`, 'd', 'darwin', () => '/tmp/t')).toMatch(/^\/tmp\/t\/\w{16}\.sock$/);
  expect(() => socketAddress(`/${'a'.repeat(100)}`, 'd', 'darwin', () => `/${'t'.repeat(100)}`)).toThrow('short');
  expect(socketAddress('C:\\a', 'd', 'win32')).toMatch(/^\\\\\.\\pipe\\traverse-/);
  expect(socketAddress('C:\\a', 'd', 'win32')).not.toBe(socketAddress('C:\\a', 'd', 'win32'));
});
