import { spawnSync } from 'node:child_process';
import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findSdk } from '../../../src/runners/dotnet/sdk.js';
import { repository } from '../../support/repository.js';

const INSTALLED = [
  '8.0.100',
  '8.0.104',
  '8.0.203',
  '8.0.207',
  '8.1.100',
  '9.0.100-rc.2.1',
  '9.0.100-rc.10.1',
  '9.0.301',
  '10.0.100-preview.1',
];
const POLICIES = [
  undefined,
  'disable',
  'patch',
  'feature',
  'minor',
  'major',
  'latestPatch',
  'latestFeature',
  'latestMinor',
  'LATESTMAJOR',
  'sideways',
];
const VERSIONS = [undefined, '8.0.100', '8.0.101', '8.0.150', '8.0.300', '8.2.100', '9.0.100-rc.1', '9.0.400'];

const ODD_FILES = [
  '',
  '[]',
  '{"sdk":null}',
  '{"sdk":"8.0.100"}',
  '\uFEFF{"sdk":{"version":"8.0.100"}}',
  '// a\n{"url":"http://a/*","sdk":{/* b */"version":"8.0.100"}}',
  '{"sdk":{"version":"8.0.100",}}',
  '{"sdk":{"version":"8.0.100"}} trailing }',
  '{"SDK":{"version":"8.0.100"}}',
  ...['8.0', '8.0.x', '8.0.0', '8.0.99', '08.0.100', ' 8.0.100', '8.0.100+build', 8].map((version) =>
    JSON.stringify({ sdk: { version } }),
  ),
  '{"sdk":{"version":"8.0.0","rollForward":"latestFeature"}}',
  '{"sdk":{"version":"8.0.0","rollForward":"feature","allowPrerelease":false}}',
  '{"sdk":{"version":"8.0.100","allowPrerelease":"false"}}',
  '{"sdk":{"version":"8.0.100","errorMessage":1}}',
  ...[['.dotnet'], ['.dotnet', '$host$'], ['$host$', '.dotnet'], ['none', 1, '$host$'], [], '.dotnet'].flatMap(
    (paths) => [undefined, '8.0.100', '8.0.203'].map((version) => JSON.stringify({ sdk: { version, paths } })),
  ),
];

test('the SDK is the one that the real host picks, for every kind of global.json', () => {
  const real = findSdk(process.cwd(), process.env);
  const repo = repository({ 'src/x': '', '.dotnet/sdk/8.0.102/dotnet.dll': '', 'net/sdk/8.0.299/left-behind': '' });
  for (const version of INSTALLED) repo.write({ [`net/sdk/${version}/dotnet.dll`]: '' });
  copyFileSync(real.dotnet, repo.path('net/dotnet'));
  symlinkSync(join(real.root, 'host'), repo.path('net/host'));
  const [cwd, env] = [repo.path('src'), { PATH: repo.path('net'), DOTNET_HOST_TRACE: '1', COREHOST_TRACE: '1' }];

  // With no runtime in this installation the host stops once it has chosen, which its trace tells.
  const host = () =>
    /SDK path resolved to \[(.*)\]/.exec(spawnSync('dotnet', ['build'], { cwd, env, encoding: 'utf8' }).stderr)?.[1];
  const ours = () => {
    try {
      return findSdk(cwd, env).folder;
    } catch {
      return undefined;
    }
  };
  const regular = VERSIONS.flatMap((version) =>
    POLICIES.flatMap((rollForward) =>
      [undefined, false].map((allowPrerelease) => JSON.stringify({ sdk: { version, rollForward, allowPrerelease } })),
    ),
  );
  const answers = [...regular, ...ODD_FILES].map((text) => {
    repo.write({ 'global.json': text });
    return { text, host: host(), ours: ours() };
  });
  expect(answers.filter((answer) => answer.host !== answer.ours)).toEqual([]);
  expect(new Set(answers.map((answer) => answer.host)).size).toBeGreaterThan(8);
});
