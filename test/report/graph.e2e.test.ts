import { expect, test } from 'vitest';
import { library, traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

const FILES = {
  'dirs.proj': traversal(['*/*.csproj']),
  'App/App.csproj': library(['../Core/Core.csproj']),
  'Core/Core.csproj': library(),
  'Old/Core.csproj': library(),
};

test('graph prints a tree, where projects that share a name go by their paths', async () => {
  const { stdout } = await repository(FILES).traverse(['graph']);
  expect(stdout).toBe('dirs.proj\n├── App/App.csproj -> Core/Core.csproj\n├── Core/Core.csproj\n└── Old/Core.csproj\n');
});

test('graph draws the selection and what it needs, in the format that the name of the file implies', async () => {
  const repo = repository(FILES);
  expect(await repo.traverse(['graph', '--project', 'App', '-o', 'out/graph.json'])).toMatchObject({
    code: 0,
    output: '',
  });
  const shared = { kind: 'project', frameworks: ['net10.0'], traversal: 'dirs.proj' };
  expect(repo.json('out/graph.json')).toEqual({
    version: 1,
    entry: 'dirs.proj',
    traversals: [{ path: 'dirs.proj' }],
    projects: [
      { ...shared, path: 'Core/Core.csproj', name: 'Core', references: [] },
      { ...shared, path: 'App/App.csproj', name: 'App', references: ['Core/Core.csproj'] },
    ],
    skipped: [],
  });
});
