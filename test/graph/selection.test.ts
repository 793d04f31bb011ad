import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withNeeds } from '../../src/graph/listing.js';
import type { SelectionOptions } from '../../src/graph/model.js';
import { select } from '../../src/graph/selection.js';
import { shardOf } from '../../src/graph/selection/shards.js';
import { dirs, load, project, reference } from './loading.js';

const FILES = {
  'dirs.proj': dirs(reference('src/dirs.proj;test/**/*.csproj')),
  'src/dirs.proj': dirs(reference('*/*.csproj')),
  'src/App/App.csproj': project('net10.0', reference('../Core/Core.csproj;../../vendor/Zip.csproj')),
  'src/Core/Core.csproj': project('net10.0'),
  'test/App.Tests/App.Tests.csproj': project('net10.0'),
  'vendor/Zip.csproj': project('net10.0'),
};

async function selected(options: Partial<SelectionOptions>, needs = false) {
  const { graph, loader, repo } = await load(FILES);
  const selection = await select(
    graph,
    { projects: [], excludes: [], ...options },
    { loader, cwd: repo.root, env: {} },
  );
  const paths = selection && (needs ? withNeeds(graph, selection) : selection).paths;
  return paths && [...paths.keys()].map((path) => basename(path, '.csproj')).sort();
}

test.each([
  [{}, undefined],
  [{ projects: ['app'] }, ['App']],
  [{ projects: ['*.Tests', 'Core.csproj'] }, ['App.Tests', 'Core']],
  [{ projects: ['.\\src\\**'] }, ['App', 'Core']],
  [{ projects: ['src/App/'] }, ['App']],
  [{ projects: ['src/dirs.proj'], excludes: ['App'] }, ['Core']],
  [{ excludes: ['App*'] }, ['Core']],
])('%j selects %j', async (options, expected) => {
  expect(await selected(options)).toEqual(expected);
});

test('what a selection needs is built even if it is excluded', async () => {
  expect(await selected({ projects: ['App'], excludes: ['Core'] }, true)).toEqual(['App', 'Core', 'Zip']);
});

test('a pattern that matches nothing gets a suggestion', async () => {
  await expect(selected({ projects: ['Croe'] })).rejects.toThrow(
    '--project Croe matches no project. Did you mean Core?',
  );
});

function shards(edges: Record<string, string[]>, count: number) {
  const projects = Object.entries(edges).map(([path, references]) => ({
    path,
    references,
    kind: 'project' as const,
    frameworks: [],
    traversals: [],
  }));
  return Array.from({ length: count }, (_, at) =>
    shardOf(projects, new Map(Object.entries(edges)), { index: at + 1, count }),
  );
}

test('shards keep together what belongs together, around a library that all use', () => {
  const edges: Record<string, string[]> = { core: [] };
  for (const x of 'abc')
    Object.assign(edges, { [`lib/${x}`]: ['core'], [`app/${x}`]: [`lib/${x}`], [`test/${x}`]: [`lib/${x}`] });
  expect(shards(edges, 3)).toEqual([
    ['core', 'lib/a', 'app/a', 'test/a'],
    ['lib/b', 'app/b', 'test/b'],
    ['lib/c', 'app/c', 'test/c'],
  ]);
});

test('each project is in one shard, sizes are even, and the order of the input does not matter', () => {
  const graphs = fc.array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 40 });
  fc.assert(
    fc.property(graphs, fc.integer({ min: 1, max: 7 }), (picks, count) => {
      const edges = picks.map((some, i): [string, string[]] => [`p${i}`, i ? some.map((n) => `p${n % i}`) : []]);
      const cut = shards(Object.fromEntries(edges), count);
      const sizes = cut.map(({ length }) => length);
      expect(cut.flat().sort()).toEqual(edges.map(([path]) => path).sort());
      expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
      expect(shards(Object.fromEntries(edges.toReversed()), count)).toEqual(cut);
    }),
    { seed: 1 },
  );
});
