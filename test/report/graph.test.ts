import { expect, test } from 'vitest';
import { dotFormat, mermaidFormat } from '../../src/report/graph/diagrams.js';
import type { GraphView, ViewProject } from '../../src/report/graph/model.js';
import { outline } from '../../src/report/graph/outline.js';
import { treeFormat } from '../../src/report/graph/tree.js';

function project(name: string, more: Partial<ViewProject> = {}): ViewProject {
  return { path: `src/${name}.csproj`, name, kind: 'project', references: [], frameworks: [], ...more };
}

const view: GraphView = {
  version: 1,
  entry: 'dirs.proj',
  traversals: [{ path: 'dirs.proj' }, { path: 'src/dirs.proj', parent: 'dirs.proj' }],
  projects: [
    project('Core'),
    project('Lib10', { traversal: 'src/dirs.proj', references: ['src/Core.csproj'], affected: ['a.cs'] }),
    project('Lib9', { traversal: 'src/dirs.proj' }),
    project('web', { path: 'web', kind: 'command', traversal: 'dirs.proj' }),
  ],
  skipped: [{ path: 'src/Win.csproj', name: 'Win', reason: 'Windows\nonly.', traversal: 'src/dirs.proj' }],
};
const odd: GraphView = { ...view, projects: [project('a"\\<b>&lt;`#[]')], skipped: [] };

test('the tree follows the traversals', () => {
  expect(treeFormat(view).split('\n')).toEqual([
    'dirs.proj',
    '├── src/dirs.proj',
    '│   ├── src/Lib9.csproj',
    '│   ├── src/Lib10.csproj (affected) -> Core',
    '│   └── src/Win.csproj (skipped: Windows only.)',
    '└── web (command)',
    'src/Core.csproj',
    '',
  ]);
});

test('traversals may nest 5,000 deep', () => {
  const traversals = Array.from({ length: 5000 }, (_, at) => ({ path: `t${at}`, parent: `t${at - 1}` }));
  expect(outline({ ...view, traversals, projects: [], skipped: [] }).at(-1)?.depth).toBe(4999);
});

test('DOT has the references, and names stay text', () => {
  expect(dotFormat(view)).toContain('  "src/Lib10.csproj" -> "src/Core.csproj";\n');
  expect(dotFormat(view)).toContain('[label="Win\\nskipped: Windows\\nonly."');
  expect(dotFormat(odd)).toContain('[label="a\\"\\\\<b>&amp;lt;`#[]"];');
});

test('Mermaid has the references, and names stay text', () => {
  expect(mermaidFormat(view)).toMatch(/p1\["Lib10"\]:::affected\n.*p4\["Core"\]\n {2}p1 --> p4\n/s);
  expect(mermaidFormat(odd)).toContain('p0["a#34;#92;#60;b#62;#38;lt#59;#96;#35;#91;#93;"]');
});
