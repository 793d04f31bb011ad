import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Changes } from '../../../src/cli/watch/changes.js';
import type { Diagnostic } from '../../../src/diagnostics/diagnostic.js';
import { displayPath } from '../../../src/diagnostics/format.js';
import { repository } from '../../support/repository.js';

async function watched() {
  const repo = repository({ 'A/a.cs': '', 'A/b.cs': '', 'A/notes.txt': '', 'A/obj/info.cs': '', 'A/out.txt': '' });
  const paths = (...names: string[]) => new Set(names.map((name) => repo.path(name)));
  const footprint = {
    inputs: paths('A/a.cs', 'A/b.cs', 'A/obj/info.cs', 'Directory.Build.props'),
    folders: paths('A'),
    outputs: paths('A/out.txt'),
  };
  const warnings: Diagnostic[] = [];
  const changes = new Changes((diagnostic) => warnings.push(diagnostic));
  onTestFinished(() => changes.close());
  await delay(30);
  const began = Date.now();
  const next = async () =>
    (await changes.next(footprint, repo.root, began, new AbortController().signal))
      .map((path) => displayPath(path, repo.root))
      .sort();
  return { repo, next, warnings };
}

test('a burst is one change, without outputs, editor files and files that nothing read', async () => {
  const { repo, next } = await watched();
  const due = next();
  repo.write({
    'A/out.txt': '1',
    'A/obj/info.cs': '1',
    'A/bin/A.dll': '',
    'A/notes.txt': '1',
    'A/.a.cs.swp': '',
    'A/4913': '',
  });
  repo.delete('A/4913', 'A/b.cs');
  repo.write({ 'A/a.cs': '1', 'A/new.cs': '', 'Directory.Build.props': '' });
  expect(await due).toEqual(['A/a.cs', 'A/b.cs', 'A/new.cs', 'Directory.Build.props']);
});

test('a save during a run is not lost, whether its folder was watched yet or not', async () => {
  const { repo, next } = await watched();
  repo.write({ 'A/a.cs': '1' });
  expect(await next()).toEqual(['A/a.cs']);
  repo.write({ 'A/b.cs': '1' });
  await delay(30);
  expect(await next()).toEqual(['A/b.cs']);
});

test('a folder that is deleted and made again is still followed', async () => {
  const { repo, next } = await watched();
  let due = next();
  repo.delete('A');
  expect(await due).toContain('A');
  due = next();
  repo.write({ 'A/a.cs': '' });
  expect(await due).toContain('A');
  expect(await next()).toEqual(['A/a.cs']);
  due = next();
  repo.write({ 'A/b.cs': '' });
  expect(await due).toEqual(['A/b.cs']);
});

test('a file that every run writes does not keep the runs going', async () => {
  const { repo, next, warnings } = await watched();
  for (let run = 1; run <= 4; run++) {
    repo.write({ 'A/a.cs': String(run) });
    await delay(30);
    expect(await next()).toEqual(['A/a.cs']);
  }
  repo.write({ 'A/a.cs': '5' });
  await delay(30);
  const due = next();
  repo.write({ 'A/b.cs': '1' });
  expect(await due).toEqual(['A/b.cs']);
  expect(warnings).toMatchObject([{ code: 'TRV0011', file: repo.path('A/a.cs') }]);
});
