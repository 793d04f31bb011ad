import { chmodSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { InputError } from '../../../src/diagnostics/diagnostic.js';
import { findSdk } from '../../../src/runners/dotnet/sdk.js';
import { repository, type Files } from '../../support/repository.js';

function machine(versions: string[], files: Files = {}, host = '10.0.0') {
  const sdks = Object.fromEntries(versions.map((version) => [`net/sdk/${version}/dotnet.dll`, '']));
  const repo = repository({
    'net/dotnet': '',
    [`net/host/fxr/${host}/x`]: '',
    'bin/x': '',
    'src/x': '',
    ...sdks,
    ...files,
  });
  chmodSync(repo.path('net/dotnet'), 0o755);
  symlinkSync(repo.path('net/dotnet'), repo.path('bin/dotnet'));
  const find = (env = {}) => {
    try {
      return findSdk(repo.path('src'), { PATH: `${repo.path('none')}:${repo.path('bin')}`, ...env });
    } catch (thrown) {
      return (thrown as InputError).diagnostic;
    }
  };
  return { repo, find };
}

test('it follows the link on PATH, and takes the latest SDK that is whole', () => {
  const { repo, find } = machine(['9.0.100', '10.0.100'], { 'net/sdk/11.0.100/left-behind': '' });
  expect(find()).toEqual({
    dotnet: repo.path('net/dotnet'),
    root: repo.path('net'),
    version: '10.0.100',
    folder: repo.path('net/sdk/10.0.100'),
  });
});

test("a version manager's script is seen through by DOTNET_ROOT", () => {
  const { repo, find } = machine(['9.0.100'], { 'shims/dotnet': '#!/bin/sh' });
  chmodSync(repo.path('shims/dotnet'), 0o755);
  expect(find({ PATH: repo.path('shims'), DOTNET_ROOT: repo.path('net') })).toMatchObject({ version: '9.0.100' });
  expect(find({ PATH: repo.path('shims') })).toMatchObject({ code: 'TRV6001', file: repo.path('shims/dotnet') });
});

test('a script that names no installation is asked for it', () => {
  const { repo, find } = machine(['9.0.100']);
  repo.write({ 'shims/dotnet': `#!/bin/sh\n[ "$1" = --list-sdks ] && echo '9.0.100 [${repo.path('net/sdk')}]'` });
  chmodSync(repo.path('shims/dotnet'), 0o755);
  expect(find({ PATH: repo.path('shims') })).toMatchObject({ dotnet: repo.path('net/dotnet'), version: '9.0.100' });
});

test.each([
  ['9.0.3', '9.0.100'],
  ['10.0.0', '8.0.100'],
])('under the host %s, a global.json with paths gives the SDK %s', (host, version) => {
  const files = { 'global.json': '{"sdk":{"paths":["own"]}}', 'own/sdk/8.0.100/dotnet.dll': '' };
  expect(machine(['9.0.100'], files, host).find()).toMatchObject({ version });
});

test('no dotnet, no SDK and an old SDK each have their error', () => {
  expect(machine(['9.0.100']).find({ PATH: '' })).toMatchObject({ code: 'TRV6001' });
  expect(machine([]).find()).toMatchObject({ code: 'TRV6002' });
  expect(machine(['7.0.410']).find()).toMatchObject({ code: 'TRV6003', message: expect.stringContaining('8.0.100') });
});

test('a global.json that nothing satisfies is named, with what is installed and its own advice', () => {
  const { repo, find } = machine(['9.0.100'], {
    'global.json': '{"sdk":{"version":"8.0.100","errorMessage":"Run ./setup."}}',
  });
  expect(find()).toMatchObject({
    code: 'TRV6002',
    file: repo.path('global.json'),
    message: expect.stringMatching(/8\.0\.100.*9\.0\.100.*Run \.\/setup\./),
  });
});
