import { utimesSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { differenceFrom } from '../../src/graph/affected/git.js';
import { type Repository, repository } from '../support/repository.js';

const FILES = { 'src/a.cs': 'a', 'src/same.cs': 'same', 'docs/b.md': 'b' };

async function committed(...options: string[]) {
  const repo = repository(FILES);
  await repo.git('init', '-q', '-b', 'main', ...options);
  await repo.commit();
  return repo;
}

/** Asked from `src`, as for an entry file that is not at the top. */
async function changed(repo: Repository, { top = '', base = 'main', env = {} } = {}) {
  const { changes } = await differenceFrom(base, repo.path(`${top || '.'}/src`), { ...repo.env, ...env });
  return changes.map(({ kind, path }) => `${kind} ${relative(repo.path(top), path).replaceAll('\\', '/')}`).sort();
}

test.each(['sha1', 'sha256'])("in a %s repository, the user's settings change nothing", async (format) => {
  const repo = await committed(`--object-format=${format}`);
  const settings = ['diff.autoRefreshIndex false', 'diff.relative true', 'diff.renames copies', 'color.ui always'];
  for (const setting of settings) await repo.git('config', ...setting.split(' '));
  await repo.git('mv', 'docs/b.md', 'docs/é b.md');
  repo.write({ 'src/-ü.cs': '' });
  utimesSync(repo.path('src/same.cs'), 1000, 1000);
  expect(await changed(repo)).toEqual(['added docs/é b.md', 'added src/-ü.cs', 'deleted docs/b.md']);
});

test('the variables that git gives a hook in a linked work tree do not mislead', async () => {
  const repo = await committed();
  await repo.git('worktree', 'add', '../linked');
  repo.write({ '../linked/src/a.cs': 'edited' });
  const env = { GIT_DIR: repo.path('.git/worktrees/linked'), GIT_INDEX_FILE: '.git/index' };
  expect(await changed(repo, { top: '../linked', env })).toEqual(['changed src/a.cs']);
});

test('a sparse, partial clone lacks files that were not deleted, and still gives their earlier text', async () => {
  const repo = await committed();
  repo.write({ 'src/a.cs': 'edited' });
  await repo.commit();
  await repo.git('config', 'uploadpack.allowFilter', 'true');
  await repo.git('clone', '--no-local', '--filter=blob:none', '--sparse', '.', '../clone');
  await repo.git('-C', '../clone', 'sparse-checkout', 'set', 'src');
  expect(await changed(repo, { top: '../clone', base: 'HEAD~' })).toEqual(['changed src/a.cs']);
  const { before } = await differenceFrom('HEAD~', repo.path('../clone'), repo.env);
  expect(String(await before(repo.path('../clone/src/a.cs')))).toBe('a');
});

test('a base is never an option, and a branch without a commit is no unrelated history', async () => {
  const repo = await committed();
  await expect(changed(repo, { base: '--output=x' })).rejects.toThrow('is not a branch or commit');
  await repo.git('checkout', '--orphan', 'new');
  await expect(changed(repo)).rejects.toThrow(/git could not tell.*HEAD/);
  await repo.commit('Unrelated');
  await expect(changed(repo)).rejects.toThrow('no commit in common');
});
