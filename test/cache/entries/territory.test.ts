import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { territoryOf } from '../../../src/cache/entries/territory.js';
import { loaderOf, project, properties } from '../../graph/loading.js';
import { repository } from '../../support/repository.js';

async function territory(body = '') {
  const repo = repository({ 'App/App.csproj': project('net10.0', body), 'App/bin/keep': '' });
  const loader = loaderOf(repo);
  const { entry } = await loader.load(repo.path('App/App.csproj'), {}, 'Build');
  const allowed = await territoryOf(entry, [], loader);
  return { repo, allows: (path: string) => allowed(`${repo.root}/${path}`) };
}

test("an entry may write in its project's bin and obj, and nowhere else", async () => {
  const { allows } = await territory();
  const inside = ['App/bin/Debug/net10.0/App.dll', 'App/obj/Debug/net10.0/ref/App.dll'];
  const outside = ['App/Program.cs', 'App/bin', 'App/binary/a', 'App/bin/../App.csproj', 'Other/bin/a', '.git/config'];
  expect([...inside, ...outside].filter(allows)).toEqual(inside);
});

test('a link in an output folder leads nowhere', async () => {
  const { repo, allows } = await territory();
  symlinkSync(repo.scratch, repo.path('App/bin/out'), 'junction');
  expect(allows('App/bin/out/file')).toBe(false);
});

test('an output folder that holds the project gives no right to its sources', async () => {
  const { allows } = await territory(properties({ OutDir: './', PublishDir: '../', PackageOutputPath: '../packages' }));
  expect(['App/Program.cs', 'dirs.proj', 'packages/App.nupkg'].filter(allows)).toEqual(['packages/App.nupkg']);
});
