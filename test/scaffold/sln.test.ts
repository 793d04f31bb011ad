import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { arrange } from '../../src/scaffold/sln/arrangement.js';
import { solutionFileOf, type SolutionRequest, writeSolution } from '../../src/scaffold/sln/sln.js';
import { projectsOfSolution } from '../../src/scaffold/solution-projects.js';
import { type Repository, repository } from '../support/repository.js';

const coded = (code: string) => expect.objectContaining({ diagnostic: expect.objectContaining({ code }) });

function arranged(root: string, ...paths: string[]) {
  return arrange(
    paths.map((path) => resolve(root, path)),
    resolve(root),
  ).projects;
}

function write(repo: Repository, file: string, more: Partial<SolutionRequest> = {}) {
  const allProjects = ['src/A/A.csproj', 'src/B & é/B.csproj'].map((path) => repo.path(path));
  const places = { file: repo.path(file), entry: repo.path('dirs.proj'), root: repo.root, cwd: repo.root };
  return writeSolution({ ...places, allProjects, projects: allProjects.slice(1), force: false, ...more });
}

test('names within a solution folder differ', () => {
  const paths = [
    'Top.csproj',
    'a/X/Lib.csproj',
    'a/Y/lib.csproj',
    'b/P/P.csproj',
    'b/P/t/T.csproj',
    'c/M/M.csproj',
    'c/M/M.fsproj',
    'con/N/N.csproj',
  ];
  expect(arranged('/repo', ...paths).map(({ folder, name }) => (folder?.path ?? '/') + name)).toEqual([
    '/Top',
    '/a/X/Lib',
    '/a/Y/lib',
    '/b/P/P',
    '/b/P/T',
    '/c/M/M.csproj/M',
    '/c/M/M.fsproj/M',
    '/_con/N',
  ]);
});

test('an id depends neither on the checkout nor on the selection', () => {
  const [a, b] = arranged('/one', 'A/Lib.csproj', 'B/Lib.csproj');
  expect(arranged('/two', 'B/Lib.csproj')[0]?.id).toBe(b?.id);
  expect(a?.id).not.toBe(b?.id);
});

test.each(['ide/Part.sln', 'ide/Part.slnx', 'ide/Part.slnf'])(
  '%s is read back, and replaced until it is edited',
  (file) => {
    const repo = repository();
    write(repo, file);
    expect(projectsOfSolution(repo.path(file))).toEqual([repo.path('src/B & é/B.csproj')]);
    repo.write({ [file]: repo.read(file).replace(/\r?\n/g, file.endsWith('.sln') ? '\n' : '\r\n') });
    write(repo, file, { projects: [repo.path('src/A/A.csproj')] });
    expect(projectsOfSolution(repo.path(file))).toEqual([repo.path('src/A/A.csproj')]);

    repo.write({ [file]: repo.read(file).replace('A.csproj', 'Z.csproj') });
    expect(() => write(repo, file)).toThrow(/was edited/);
    repo.write({ [file]: 'mine' });
    expect(() => write(repo, file)).toThrow(coded('TRV7003'));
    expect(repo.read(file)).toBe('mine');
    write(repo, file, { force: true });
    expect(repo.read(file)).toContain('B.csproj');
  },
);

test('a filter narrows a solution that has its projects, or gets one of its own', () => {
  const repo = repository({ 'Broken.sln': 'x', 'Few.slnx': '<Solution><Project Path="src/A/A.csproj" /></Solution>' });
  expect(write(repo, 'ide/P.slnf')).toEqual([
    'Wrote ide/P.all.sln: 2 projects.',
    'Wrote ide/P.slnf: 1 project of ide/P.all.sln.',
  ]);
  expect(write(repo, 'Q.slnf', { projects: [repo.path('src/A/A.csproj')] })).toEqual([
    'Wrote Q.slnf: 1 project of Few.slnx.',
  ]);
  expect(() => write(repo, 'R.slnf', { solution: repo.path('Few.slnx') })).toThrow(coded('TRV7005'));
});

test('a wrong name and an empty selection are coded errors', () => {
  expect(() => solutionFileOf(undefined)).toThrow(coded('TRV7004'));
  expect(() => solutionFileOf('All.txt')).toThrow(coded('TRV7004'));
  expect(() => write(repository(), 'A.sln', { projects: [] })).toThrow(coded('TRV7002'));
});
