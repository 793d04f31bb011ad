import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { findEntry } from '../../src/cli/entry.js';
import { refusal } from '../support/faults.js';
import { library, traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

const [LIST, PROJECT] = [traversal([]), library()];

test.each([
  ['dirs.proj', { 'dirs.proj': PROJECT, 'all.proj': LIST, 'All.sln': '' }],
  ['Build.csproj', { 'Build.csproj': LIST, 'A.csproj': PROJECT, 'All.sln': '' }],
  ['all.proj', { 'all.proj': Buffer.from(`\uFEFF${LIST}`, 'utf16le'), 'All.sln': '' }],
  ['all.proj', { 'all.proj': '<Project><Sdk Name="Microsoft.Build.Traversal" /></Project>', 'All.sln': '' }],
  ['All.slnx', { 'A.csproj': `<!-- ${LIST} -->${PROJECT}`, 'All.slnx': '', 'Part.slnf': '' }],
  ['A.fsproj', { 'A.fsproj': PROJECT, 'A.fsproj.user': '', 'old.csproj/file': '' }],
  ['Part.slnf', { 'Part.slnf': '' }],
])('%s is the entry of its folder', (expected, files) => {
  const { root } = repository(files);
  expect(basename(findEntry(root, root))).toBe(expected);
});

test('several candidates are listed', () => {
  const repo = repository({ 'src/A.csproj': PROJECT, 'src/B.csproj': PROJECT });
  expect(refusal(() => findEntry(repo.path('src'), repo.root))).toMatchObject({
    code: 'TRV0009',
    message: expect.stringContaining('src/A.csproj, src/B.csproj'),
  });
});

test('a mistyped entry, and a folder with nothing to build, point to what is there', () => {
  const repo = repository({ 'dirs.proj': LIST, 'docs/index.md': '' });
  expect(refusal(() => findEntry(repo.path('dir.proj'), repo.root)).message).toContain('Did you mean dirs.proj?');
  expect(refusal(() => findEntry(repo.path('dirs.proj/x'), repo.root)).code).toBe('TRV0008');
  expect(refusal(() => findEntry(repo.path('docs'), repo.path('docs'))).message).toContain(
    "such as ../dirs.proj; add '--project .'",
  );
  expect(refusal(() => findEntry(repo.path('Billing'), repo.root)).message).toContain('use --project');
});

test.each(['app.cs', 'Tests.dll'])('%s, which only dotnet takes, is not read as XML', (name) => {
  const repo = repository({ [name]: '' });
  expect(refusal(() => findEntry(repo.path(name), repo.root))).toMatchObject({
    code: 'TRV0008',
    message: expect.stringContaining('keep using dotnet'),
  });
});
