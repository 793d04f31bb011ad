import { expect, test } from 'vitest';
import { ownDaemon } from '../support/daemon.js';
import { reported } from '../support/outputs.js';
import { library, traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

const using = (packages: Record<string, string>) =>
  library(
    [],
    `<ItemGroup>${Object.entries(packages)
      .map(([id, version]) => `<PackageReference Include="${id}" Version="${version}" PrivateAssets="all" />`)
      .join('')}</ItemGroup>`,
  );
const weavers = (attributes: string) => ({
  'FodyWeavers.xml': `<Weavers GenerateXsd="false"><PropertyChanged ${attributes} /></Weavers>`,
});

test('the tasks of common packages leave skipping on, and what they read is followed', async () => {
  const repo = repository({
    '.gitignore': 'bin/\nobj/\n',
    'Directory.Build.props': `<Project><PropertyGroup><SolutionDir>$(MSBuildThisFileDirectory)</SolutionDir></PropertyGroup></Project>`,
    'dirs.proj': traversal(['*/*.csproj']),
    'Tagged/Tagged.csproj': using({ MinVer: '8.0.0' }),
    'Counted/Counted.csproj': using({ 'Nerdbank.GitVersioning': '3.10.94' }),
    'version.json': '{ "version": "1.0" }',
    'Woven/Woven.csproj': using({ Fody: '6.9.3', 'PropertyChanged.Fody': '4.1.0' }),
    'Woven/FodyWeavers.xml': '<Weavers GenerateXsd="false" />',
    'Woven/Model.cs': `using System.ComponentModel;
      public class Model : INotifyPropertyChanged { public event PropertyChangedEventHandler PropertyChanged; public int X { get; set; } }`,
    ...weavers(''),
  });
  ownDaemon(repo);
  await repo.commit();
  const build = async () => {
    const run = await reported(repo, ['build']);
    expect(run.code, run.told).toBe(0);
    return run;
  };
  const assembly = (name: string) => repo.read(`${name}/bin/Debug/net10.0/${name}.dll`);
  await build();
  const second = await build();
  expect(Object.values(second.statusesOf('build')), second.told).toEqual(Array(3).fill('up-to-date'));

  const woven = assembly('Woven');
  await repo.git('tag', '7.8.9');
  repo.write({ 'version.json': '{ "version": "4.5" }', ...weavers('CheckForEquality="false"') });
  await build();
  expect(assembly('Tagged')).toContain('7.8.9');
  expect(assembly('Counted')).toContain('4.5.0');
  expect(assembly('Woven')).not.toBe(woven);

  for (const height of [1, 2]) {
    await repo.commit();
    await build();
    expect(assembly('Counted')).toContain(`4.5.${height}`);
  }
});
