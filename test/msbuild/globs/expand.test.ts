import { symlinkSync } from 'node:fs';
import { sep } from 'node:path';
import { expect, test } from 'vitest';
import { expandGlob } from '../../../src/msbuild/globs/expand.js';
import { matchesGlob } from '../../../src/msbuild/globs/match.js';
import { repository } from '../../support/repository.js';

function found(links: Record<string, string>) {
  const repo = repository({ 'src/a/a.csproj': '', 'src/b/b.csproj': '', 'other/c.csproj': '' });
  for (const [link, target] of Object.entries(links)) symlinkSync(repo.path(target), repo.path(link), 'junction');
  return expandGlob('src/**/*.csproj', repo.root).map((path) => path.replaceAll(sep, '/'));
}

test('a link to another folder is followed', () => {
  expect(found({ 'src/link': 'other' })).toEqual(['src/a/a.csproj', 'src/b/b.csproj', 'src/link/c.csproj']);
});

test.each([
  ['to a parent', { 'src/a/up': 'src' }],
  ['between two folders', { 'src/a/link': 'src/b', 'src/b/link': 'src/a' }],
  ['to itself', { 'src/self': 'src/self' }],
])('a loop of links %s yields each project once', (_, links) => {
  expect(found(links)).toEqual(['src/a/a.csproj', 'src/b/b.csproj']);
});

test('a folder that is wholly excluded is not listed', () => {
  const repo = repository({ 'a.cs': '', 'web/node_modules/x/b.cs': '' });
  const listed: string[] = [];
  const files = expandGlob('**/*.cs', repo.root, {
    excludes: ['**/node_modules/**'],
    onList: (folder) => listed.push(folder),
  });
  expect([files, listed]).toEqual([['a.cs'], [repo.root, repo.path('web')]]);
});

test('a pattern with many stars ends on a name that nearly matches', () => {
  const pattern = `${'**/a*/'.repeat(30)}${'*a'.repeat(50)}b`;
  const path = `${'a/'.repeat(100)}${'a'.repeat(200)}`;
  expect([matchesGlob(pattern, path, '/r'), matchesGlob(pattern, `${path}b`, '/r')]).toEqual([false, true]);
});
