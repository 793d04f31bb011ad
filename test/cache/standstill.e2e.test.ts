import { readdirSync, statSync, utimesSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ownDaemon } from '../support/daemon.js';
import { traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

const COPIES = `<Project>
  <ItemGroup><Page Include="pages/*.txt" /></ItemGroup>
  <Target Name="Build">
    <Copy SourceFiles="@(Page)" DestinationFolder="../out/$(MSBuildProjectName)$(SITE_FLAVOUR)" />
    <Warning Code="SITE1" Text="Look at this." />
  </Target>
</Project>`;

/** The list is written last. Without the records, only it can know that there is nothing to do. */
function keepOnlyTheList(repo) {
  const records = readdirSync(repo.path('.traverse/records')).map((name) => `.traverse/records/${name}`);
  const newest = records.sort((a, b) => statSync(repo.path(b)).mtimeMs - statSync(repo.path(a)).mtimeMs);
  repo.delete(...newest.slice(1));
}

test('a long build leaves the list that answers the next', async () => {
  const repo = repository({
    'dirs.proj': traversal(['a/A.proj']),
    'a/in.txt': 'one',
    'a/A.proj': `<Project><Target Name="Build" Inputs="in.txt" Outputs="out.txt">
      <Exec Command="node -e &quot;setTimeout(() => fs.copyFileSync('in.txt', 'out.txt'), 1500)&quot;" />
    </Target></Project>`,
  });
  await repo.traverse(['build']);
  keepOnlyTheList(repo);
  expect((await repo.traverse(['build'])).output).toContain('Nothing to do: 1 project up to date');
});

test('a build answered from its list of stamps says the same, and misses no change', async () => {
  const repo = repository({
    'dirs.proj': traversal(['*/*.proj']),
    'a/A.proj': COPIES,
    'a/pages/one.txt': 'one',
    'out/.keep': '',
  });
  ownDaemon(repo);
  const build = (env?: NodeJS.ProcessEnv) => repo.traverse(['build'], { env });
  const settle = async () => {
    for (let i = 0; i < 2; i++) await pause(30).then(() => build());
  };
  await build();
  await settle();

  keepOnlyTheList(repo);
  expect((await build()).output).toMatch(/warning SITE1: Look at this\.[^]*Nothing to do: 1 project up to date/);

  const { atime, mtime } = statSync(repo.path('a/pages/one.txt'));
  repo.write({ 'a/pages/one.txt': 'uno' });
  utimesSync(repo.path('a/pages/one.txt'), atime, mtime);
  await settle();
  expect(repo.read('out/A/one.txt')).toBe('uno');

  repo.write({ 'a/pages/two.txt': 'two' });
  await settle();
  expect(repo.read('out/A/two.txt')).toBe('two');

  repo.delete('out/A/one.txt');
  await settle();
  expect(repo.read('out/A/one.txt')).toBe('uno');

  repo.write({ 'b/B.proj': COPIES, 'b/pages/one.txt': 'b' });
  await settle();
  expect(repo.read('out/B/one.txt')).toBe('b');

  await build({ SITE_FLAVOUR: 'Mint' });
  expect(repo.read('out/BMint/one.txt')).toBe('b');
});
