import { expect, test } from 'vitest';
import { initialize, type InitOptions } from '../../src/scaffold/init/init.js';
import { type Repository, repository } from '../support/repository.js';

function init(repo: Repository, options: Partial<InitOptions> = {}) {
  return initialize({ folder: repo.root, cwd: repo.root, perFolder: false, dryRun: false, ...options });
}

const coded = (code: string) => expect.objectContaining({ diagnostic: expect.objectContaining({ code }) });

test('globs cover the languages in use, and leave a nested traversal its folder', () => {
  const repo = repository({
    'src/A/A.csproj': '',
    'src/B/B.fsproj': '',
    'src/A/obj/Copy.vbproj': '',
    'native/N.vcxproj': '',
    'R&D (old)/dirs.proj': 'mine',
    'R&D (old)/C/C.csproj': '',
  });
  expect(init(repo).lines).toEqual([
    'Wrote dirs.proj: 2 projects and 1 nested traversal.',
    'Kept R&D (old)/dirs.proj as it is.',
    'Left out native/N.vcxproj: add other kinds of project by hand.',
  ]);
  expect(repo.read('dirs.proj').split('\n').slice(2, 4)).toEqual([
    '    <ProjectReference Include="R&amp;D %28old%29/dirs.proj" />',
    '    <ProjectReference Include="**/*.csproj;**/*.fsproj" Exclude="**/bin/**;**/obj/**;**/node_modules/**;**/.*/**;R&amp;D %28old%29/**" />',
  ]);
});

test('--per-folder writes none in or beneath a project, and keeps what exists', () => {
  const repo = repository({
    'dirs.proj': 'mine',
    'src/libs/A/A.csproj': '',
    'src/B/B.csproj': '',
    'src/B/x/T/T.csproj': '',
  });
  expect(init(repo, { perFolder: true }).lines).toEqual([
    'Wrote src/dirs.proj: 2 projects and 1 nested traversal.',
    'Wrote src/libs/dirs.proj: 1 project.',
    'Kept dirs.proj as it is.',
  ]);
  expect(repo.read('dirs.proj')).toBe('mine');
});

test('a dry run writes nothing, and a second run is refused', () => {
  const repo = repository({ 'A/A.csproj': '' });
  expect(init(repo, { dryRun: true }).lines).toEqual(['Would write dirs.proj: 1 project.']);
  expect(repo.exists('dirs.proj')).toBe(false);
  init(repo);
  expect(() => init(repo)).toThrow(coded('TRV7003'));
});

test('the version of the SDK is left to global.json', () => {
  const repo = repository({
    'A/A.csproj': '',
    'global.json': '{"msbuild-sdks":{"Microsoft.Build.Traversal":"4.1.82"}}',
  });
  init(repo);
  expect(repo.read('dirs.proj')).toContain('<Project Sdk="Microsoft.Build.Traversal">');
});

test('a solution gives its own projects, and a warning that dotnet now needs its name', () => {
  const repo = repository({
    'A/A.csproj': '',
    'B/B.csproj': '',
    'All.slnx': '<Solution><Project Path="A/A.csproj" /></Solution>',
  });
  expect(init(repo, { solution: repo.path('All.slnx') }).warnings).toMatchObject([{ code: 'TRV7006' }]);
  expect(repo.read('dirs.proj').match(/<ProjectReference.*/g)).toEqual(['<ProjectReference Include="A/A.csproj" />']);
});

test('no projects, no folder and no solution are coded errors', () => {
  const repo = repository({ 'notes.txt': '' });
  expect(() => init(repo)).toThrow(coded('TRV7002'));
  expect(() => init(repo, { folder: repo.path('notes.txt/below') })).toThrow(coded('TRV7002'));
  expect(() => init(repo, { solution: repo.path('notes.txt') })).toThrow(coded('TRV7004'));
});
