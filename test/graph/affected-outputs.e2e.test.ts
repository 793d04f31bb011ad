import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Repository, repository } from '../support/repository.js';
import { project, properties, reference } from './loading.js';

const ROUNDS = Number(process.env.AFFECTED_ROUNDS ?? 3);
const NAMES = ['Core', 'App', 'Tool'];

const source = (name: string, value: number) => `public static class ${name} { public const int Value = ${value}; }`;
const props = (values: Record<string, string>) => `<Project>${properties(values)}</Project>`;

const FILES = {
  '.gitignore': 'bin/\nobj/\n',
  'All.slnx': `<Solution>${NAMES.map((name) => `<Project Path="${name}/${name}.csproj" />`).join('')}</Solution>`,
  'Directory.Build.props': props({ NuGetAudit: 'false' }),
  'Core/Core.csproj': project('net10.0', '<Import Project="../eng/*.props" />'),
  'Core/Core.cs': source('Core', 0),
  'App/App.csproj': project(
    'net10.0',
    reference('../Core/Core.csproj'),
    '<ItemGroup><Compile Include="../shared/*.cs" /></ItemGroup>',
  ),
  'Tool/Tool.csproj': project(
    'net10.0',
    properties({ Product: "$([System.IO.File]::ReadAllText('$(MSBuildThisFileDirectory)../name.txt'))" }),
    '<ItemGroup><EmbeddedResource Include="../data/**" /></ItemGroup>',
  ),
  'shared/Shared.cs': source('Shared', 0),
  'data/a.txt': '',
  'eng/a.props': props({ Company: 'A' }),
  'name.txt': 'tool',
};

const CHANGES: ((repo: Repository, n: number) => void)[] = [
  (repo, n) => repo.write({ 'Core/Core.cs': source('Core', n) }),
  (repo, n) => repo.write({ [`shared/New${n}.cs`]: source(`New${n}`, n) }),
  (repo) => repo.delete('shared/Shared.cs'),
  (repo, n) => repo.write({ [`data/deep/${n}.txt`]: '' }),
  (repo) => repo.delete('data/a.txt'),
  (repo, n) => repo.write({ 'eng/b.props': props({ Company: `B${n}` }) }),
  (repo) => repo.delete('eng/a.props'),
  (repo, n) => repo.write({ 'name.txt': `tool${n}` }),
  (repo, n) => repo.write({ [`${NAMES[n % 3]}/Directory.Build.targets`]: props({ Copyright: `${n}` }) }),
];

async function outputs(repo: Repository) {
  const built = await repo.dotnet(['build', 'All.slnx', '-v:q', '-nodeReuse:false']);
  expect(built.code, built.output).toBe(0);
  return NAMES.map((name) => {
    const folder = repo.path(`${name}/bin/Debug/net10.0`);
    const files = readdirSync(folder).sort();
    return files
      .reduce((hash, file) => hash.update(readFileSync(`${folder}/${file}`)), createHash('sha256'))
      .digest('hex');
  });
}

test('every project whose outputs change is affected', async () => {
  const repo = repository(FILES);
  await repo.commit();
  const before = await outputs(repo);
  const picks = fc.sample(fc.noBias(fc.nat(CHANGES.length - 1)), { seed: 4, numRuns: ROUNDS });
  for (const [round, pick] of picks.entries()) {
    await repo.git('reset', '-q', '--hard');
    await repo.git('clean', '-qfd');
    CHANGES[pick](repo, round + 1);
    const { stdout } = await repo.traverse(['list', '--affected']);
    const after = await outputs(repo);
    const changed = NAMES.filter((_, at) => after[at] !== before[at]).map((name) => `${name}/${name}.csproj`);
    expect(changed, `change ${pick}`).not.toEqual([]);
    expect(stdout.split(/\r?\n/), `change ${pick}`).toEqual(expect.arrayContaining(changed));
  }
});
