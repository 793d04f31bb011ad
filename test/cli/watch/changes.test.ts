import { once } from 'node:events';
import { statSync, symlinkSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Changes } from '../../../src/cli/watch/changes.js';
import { Trail } from '../../../src/cli/watch/trail.js';
import { type Diagnostic, error } from '../../../src/diagnostics/diagnostic.js';
import { displayPath } from '../../../src/diagnostics/format.js';
import { eventually } from '../../support/liveness.js';
import { repository } from '../../support/repository.js';
import { finished, task } from '../../support/run-events.js';

/** A first round is under way. It reads A's files, and nothing is known of B's. */
async function watched(found: string[] = [], moved: string[] = [], listed: string[] = []) {
  const files = ['A/a.cs', 'A/b.cs', 'A/notes.txt', 'A/obj/info.cs', 'A/out.txt', 'B/deep/c.cs', 'shared/d.cs'];
  const repo = repository(Object.fromEntries(files.map((file) => [file, ''])));
  repo.write(Object.fromEntries(listed.map((folder) => [`${folder}/old`, ''])));
  symlinkSync('../shared/d.cs', repo.path('A/link.cs'));
  const paths = (...names: string[]) => new Set(names.map((name) => repo.path(name)));
  const trail = new Trail([], [repo.path('global.json')]);
  const inputs = paths('A/a.cs', 'A/b.cs', 'A/obj/info.cs', 'Directory.Build.props', ...found);
  trail.endRound(
    {
      inputs,
      found: paths(...found),
      folders: paths('A', ...listed),
      moved: paths(...moved),
      outputs: paths('A/out.txt'),
    },
    true,
  );
  const warnings: Diagnostic[] = [];
  const changes = new Changes((diagnostic) => warnings.push(diagnostic));
  onTestFinished(() => changes.close());

  const probe = join(repo.scratch, 'probe');
  const diskTime = () => (writeFileSync(probe, 'now'), statSync(probe).ctimeMs);
  const began = diskTime() + 20;
  await eventually(diskTime).toBeGreaterThan(began);

  /** Events come in order, so those of earlier writes have arrived when the probe's has. */
  async function delivered() {
    const watcher = watch(probe);
    diskTime();
    await once(watcher, 'change');
    watcher.close();
  }
  const next = async () =>
    (await changes.next(trail, repo.root, began, new AbortController().signal))
      .map((path) => displayPath(path, repo.root))
      .sort();
  function failB(...diagnostics: Diagnostic[]) {
    const { node, ...rest } = task('B');
    trail.addTask(finished({ ...rest, node: { ...node, path: repo.path('B/B.csproj') } }, 'failed', { diagnostics }));
  }
  return { repo, next, delivered, failB, warnings };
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

test('the target of a linked source counts, and global.json, and a new file in a bin folder of sources', async () => {
  const { repo, next } = await watched(['A/link.cs'], [], ['A/tools/bin', 'A/obj', 'A/TestResults']);
  const due = next();
  repo.write({
    'A/obj/new': '',
    'A/TestResults/new': '',
    'A/tools/bin/new': '',
    'shared/d.cs': '1',
    'global.json': '',
  });
  expect(await due).toEqual(['A/tools/bin/new', 'global.json', 'shared/d.cs']);
});

test('a save during a run is not lost, whether its folder was watched yet or not', async () => {
  const { repo, next, delivered } = await watched();
  repo.write({ 'A/a.cs': '1' });
  expect(await next()).toEqual(['A/a.cs']);
  repo.write({ 'A/b.cs': '1' });
  await delivered();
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
  const { repo, next, delivered, warnings } = await watched();
  for (let run = 1; run <= 4; run++) {
    repo.write({ 'A/a.cs': String(run) });
    await delivered();
    expect(await next()).toEqual(['A/a.cs']);
  }
  repo.write({ 'A/a.cs': '5' });
  await delivered();
  const due = next();
  repo.write({ 'A/b.cs': '1' });
  expect(await due).toEqual(['A/b.cs']);
  expect(warnings).toMatchObject([{ code: 'TRV0011', file: repo.path('A/a.cs') }]);
});

test('a file or a folder that is deleted during the first round is a change', async () => {
  const { repo, next } = await watched(['A/a.cs', 'A/b.cs', 'shared/d.cs']);
  repo.delete('A/b.cs', 'shared');
  expect(await next()).toEqual(['A/b.cs', 'shared/d.cs']);
});

test('so is one that went while its own task ran', async () => {
  const { next } = await watched([], ['A']);
  expect(await next()).toEqual(['A']);
});

test('after a failure, the files in the folder of the task count, and those that its errors name', async () => {
  const { repo, next, failB } = await watched();
  failB(error('CS1002', '; expected', { file: repo.path('shared/d.cs') }));
  const due = next();
  repo.write({ 'B/deep/c.cs': '1', 'B/obj/x': '', 'B/.c.cs.swp': '', 'shared/d.cs': '1', 'shared/other.cs': '' });
  expect(await due).toEqual(['B/deep/c.cs', 'shared/d.cs']);
});

test('what a failing task writes in its folder costs one more run at most', async () => {
  const { repo, next, delivered, failB } = await watched();
  failB();
  repo.write({ 'B/log.txt': '1', 'B/chunk-1.js': '' });
  expect(await next()).toEqual(['B/chunk-1.js', 'B/log.txt']);
  repo.write({ 'B/log.txt': '2', 'B/chunk-2.js': '' });
  await delivered();
  const due = next();
  repo.write({ 'B/log.txt': '3', 'B/deep/c.cs': '1' });
  expect(await due).toEqual(['B/deep/c.cs']);
});
