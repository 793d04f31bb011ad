import { expect, test } from 'vitest';
import type { Verb } from '../../src/cli/arguments/verbs.js';
import { readInvocation } from '../../src/cli/invocation.js';
import { withReleaseDefault } from '../../src/cli/release-default.js';
import { library, traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

const FILES = {
  'dirs.proj': traversal(['New/New.csproj']),
  'New/New.csproj': library(),
  'Old/Old.csproj': library().replace('net10.0', 'net6.0'),
  'Off/Off.csproj': library([], '<PropertyGroup><PackRelease>false</PackRelease></PropertyGroup>'),
  'Rsp/Rsp.csproj': library(),
  'Rsp/Directory.Build.rsp': '-p:Configuration=Debug;PackRelease=false',
  'All.slnx':
    '<Solution><Project Path="New/New.csproj" /><Project Path="Old/Old.csproj" /><Project Path="Off/Off.csproj" /></Solution>',
};

async function configuration(line: string) {
  const repo = repository(FILES);
  const [verb, ...args] = line.split(' ');
  const { globals } = await withReleaseDefault(readInvocation(verb as Verb, args, { cwd: repo.root, env: repo.env })!);
  return globals.Configuration;
}

test.each([
  ['build', undefined],
  ['pack', 'Release'],
  ['publish', 'Release'],
  ['pack -c Debug', 'Debug'],
  ['pack -p:PackRelease=false', undefined],
  ['pack Off', undefined],
  ['pack Rsp', 'Release'],
  ['pack Rsp -p:PackRelease=false', 'Debug'],
  ['pack Old', 'Release'],
  ['publish Old', undefined],
  ['publish All.slnx', 'Release'],
])('%s passes the configuration %s', async (line, expected) => {
  expect(await configuration(line)).toBe(expected);
});

test('projects of a solution that disagree are refused', async () => {
  await expect(configuration('pack All.slnx')).rejects.toMatchObject({ diagnostic: { code: 'TRV0010' } });
});
