import { expect, test } from 'vitest';
import { library, traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

const FILES = { 'dirs.proj': traversal(['A/A.csproj']), 'A/A.csproj': library(), 'A/bin/Debug/net10.0/A.dll': 'old' };

test.each([
  ['no dotnet', {}, { PATH: '' }, /^traverse: error TRV6001: .*PATH.*\n$/],
  [
    'a global.json that no SDK satisfies',
    { 'global.json': '{"sdk":{"version":"99.0.100"}}' },
    {},
    /^global\.json: error TRV6002: .*99\.0\.100.*\n$/,
  ],
])('%s is one message and exit 2, with nothing built or deleted', async (_, files, env, message) => {
  const repo = repository({ ...FILES, ...files });
  expect(await repo.traverse(['rebuild'], { env })).toMatchObject({ code: 2, output: expect.stringMatching(message) });
  expect([repo.exists('A/obj'), repo.read('A/bin/Debug/net10.0/A.dll')]).toEqual([false, 'old']);
});
