import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Disk } from '../../../src/cache/disk.js';
import { type GitDetail, gitState, workTreeOf } from '../../../src/cache/inputs/git.js';
import { repository } from '../../support/repository.js';

const DETAILS: GitDetail[] = ['commit', 'branch', 'tags'];
const commitIn = (folder: string) => gitState(folder, 'commit', new Disk()).split(' ')[0];

test('the commit is the one that git names: loose, packed, detached, and in a linked work tree', async () => {
  const repo = repository({ 'src/a.txt': '' });
  await repo.commit();
  const first = await repo.git('rev-parse', 'HEAD');
  expect(commitIn(repo.root)).toBe(first);
  await repo.git('pack-refs', '--all');
  expect(commitIn(repo.root)).toBe(first);
  await repo.commit();
  expect(commitIn(repo.root)).toBe(await repo.git('rev-parse', 'HEAD'));

  const linked = join(repo.scratch, 'linked');
  await repo.git('worktree', 'add', '-b', 'old', linked, first);
  expect([workTreeOf(join(linked, 'src'), new Disk()), commitIn(linked)]).toEqual([linked, first]);
  await repo.git('checkout', '--detach', first);
  expect(commitIn(repo.root)).toBe(first);
});

test('each detail moves only with what it stands for', async () => {
  const repo = repository();
  await repo.commit();
  const state = (detail: GitDetail) => gitState(repo.root, detail, new Disk());
  async function movedBy(...args: string[]) {
    const before = DETAILS.map(state);
    await repo.git(...args);
    return DETAILS.filter((detail, index) => state(detail) !== before[index]);
  }
  expect(await movedBy('config', 'branch.main.merge', 'refs/heads/main')).toEqual([]);
  expect(await movedBy('tag', 'v1')).toEqual(['tags']);
  expect(await movedBy('checkout', '-b', 'side')).toEqual(['branch', 'tags']);
  expect(await movedBy('remote', 'add', 'origin', 'https://hunter2@example.invalid/a.git')).toEqual(DETAILS);
  expect(state('tags')).not.toContain('hunter2');
});

test('packing the tags changes nothing, and moving a packed one does', async () => {
  const repo = repository();
  await repo.commit();
  await repo.git('tag', 'release/v1');
  await repo.commit();
  const state = () => gitState(repo.root, 'tags', new Disk());
  const loose = state();
  await repo.git('pack-refs', '--all');
  expect(state()).toBe(loose);
  await repo.git('tag', '-f', 'release/v1');
  expect(state()).not.toBe(loose);
});

test("a submodule's commit counts, and a .git folder that is no repository does not", async () => {
  const repo = repository({ '.gitmodules': '[submodule "a"]\n\tpath = lib/a b\n', 'src/.git/hooks/x': '' });
  await repo.commit();
  await repo.git('init', '-q', 'lib/a b');
  const before = gitState(repo.root, 'commit', new Disk());
  await repo.git('-C', 'lib/a b', '-c', 'commit.gpgsign=false', 'commit', '--allow-empty', '-m', 'Change');
  expect(gitState(repo.root, 'commit', new Disk())).not.toBe(before);
  expect(workTreeOf(repo.path('src'), new Disk())).toBe(repo.root);
});

test('a reftable that git does not read still moves with its references', () => {
  const repo = repository({ '.git': 'gitdir: store', 'store/reftable/tables.list': '1.ref\n' });
  const before = commitIn(repo.root);
  repo.write({ 'store/reftable/tables.list': '1.ref\n2.ref\n' });
  expect(commitIn(repo.root)).not.toBe(before);
});
