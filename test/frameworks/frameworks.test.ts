import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { defaultFallbacks, isCompatible } from '../../src/frameworks/compatibility.js';
import { parseFramework } from '../../src/frameworks/framework.js';
import { nearestFramework } from '../../src/frameworks/nearest.js';
import { formatVersion } from '../../src/frameworks/version.js';

test('every cell of the recorded compatibility table holds', () => {
  const [[, ...columns], ...rows] = readFileSync(
    new URL('../cases/framework-compatibility.tsv', import.meta.url),
    'utf8',
  )
    .split(/\r?\n/)
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => line.split('\t'));
  const computed = rows.map(([row]) => [
    row,
    ...columns.map((column) => (isCompatible(parseFramework(row), parseFramework(column)) ? '1' : '0')),
  ]);
  expect(rows).toHaveLength(50);
  expect(computed).toEqual(rows);
});

test.each([
  ['net10', '.NETFramework|1.0||0.0'],
  ['net50', '.NETCoreApp|5.0||0.0'],
  ['.NETFramework4.6', '.NETFramework|4.6||0.0'],
  ['.NETFramework,Version=v4.0,Profile=Client', '.NETFramework|4.0||0.0'],
  ['NET9.0-WINDOWS10.0.19041.0', '.NETCoreApp|9.0|WINDOWS|10.0.19041'],
  ['net8.0-android34', '.NETCoreApp|8.0|android|34.0'],
  ['netcoreapp3.1-windows', '.NETCoreApp|3.1||0.0'],
  ['portable-net45+win8', '.NETPortable|0.0||0.0'],
  ['net8.0-', 'Unsupported|0.0||0.0'],
  ['net8..0', 'Unsupported|0.0||0.0'],
  ['constructor', 'Unsupported|0.0||0.0'],
])('%s is %s', (name, expected) => {
  const { identifier, version, platform, platformVersion } = parseFramework(name);
  expect([identifier, formatVersion(version), platform, formatVersion(platformVersion)].join('|')).toBe(expected);
});

test.each([
  ['net10.0', 'netstandard2.0;net8.0;net6.0', 'net8.0'],
  ['net10.0', 'net10.0-windows;netstandard2.1;net48', 'netstandard2.1'],
  ['net48', 'netstandard2.0;net45', 'net45'],
  ['netcoreapp3.1', 'netstandard2.1;netcoreapp2.0', 'netcoreapp2.0'],
  ['net8.0-windows', 'net8.0;net8.0-windows', 'net8.0-windows'],
  ['net8.0-windows', 'net6.0-windows;net7.0', 'net7.0'],
  ['net8.0-windows10.0.19041', 'net7.0;net7.0-windows7.0', 'net7.0-windows7.0'],
  ['net8.0-android', 'net5.0;monoandroid12.0', 'monoandroid12.0'],
  ['net8.0-android', 'net6.0;monoandroid12.0', 'net6.0'],
  ['net8.0', 'net472;net462;net9.0', 'net462'],
  ['net8.0', 'net9.0;net8.0-ios', undefined],
])('%s takes from %s: %s', (name, list, expected) => {
  const project = parseFramework(name);
  const nearest = nearestFramework(project, list.split(';').map(parseFramework), defaultFallbacks(project));
  expect(nearest).toEqual(expected && parseFramework(expected));
});
