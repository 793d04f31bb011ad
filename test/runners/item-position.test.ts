import { expect, test } from 'vitest';
import { itemPosition } from '../../src/runners/item-position.js';
import { traversal } from '../support/projects.js';
import { repository } from '../support/repository.js';

test('an item is placed at the element that names it, or the one that could have', () => {
  const repo = repository({ 'a.proj': traversal(['x/MyA.csproj', 'y\\A.csproj', 'z/*.csproj']) });
  const line = (file: string, include: string) => itemPosition(repo.path(file), 'ProjectReference', include).line;
  expect([line('a.proj', 'y/A.csproj'), line('a.proj', 'z/B.csproj'), line('gone.proj', 'A')]).toEqual([
    4,
    5,
    undefined,
  ]);
});
