import { expect, test } from 'vitest';
import { library, traversal } from '../../support/projects.js';
import { repository } from '../../support/repository.js';

test('--watch follows edits and new projects, outlives broken files, and ends on Ctrl-C', async () => {
  const repo = repository({
    'dirs.proj': '<Project',
    'src/A/A.csproj': library(),
    'src/A/A.cs': 'class A {',
    'src/B/B.csproj': library(),
  });
  const watch = repo.startTraverse(['build', '--watch', '--no-daemon', '--report', 'src/report.json']);
  const round = async (files = {}) => {
    // Stopped meanwhile, it takes the writes as one burst however slow the machine is.
    watch.child.kill('SIGSTOP');
    repo.write(files);
    watch.child.kill('SIGCONT');
    return watch.until(/Watching for changes/);
  };
  const ran = () =>
    repo
      .json('src/report.json')
      .tasks.flatMap(({ project, target, status }) => (target === 'build' && status === 'ran' ? project : []));

  expect(await round()).toMatch(/dirs\.proj\(1,\d+\): error TRV1/);
  expect(await round({ 'dirs.proj': traversal(['src/*/*.csproj']) })).toContain('error CS1513');
  expect(ran()).toEqual(['src/B/B.csproj']);

  // A has never been built. Were a build's own writes taken for a change, a round about them would come first.
  const mended = await round({ 'src/A/A.cs': 'class A : C { }', 'src/A/C.cs': 'class C { }' });
  expect(mended).toContain('src/A/A.cs and 1 more changed');
  expect(ran()).toEqual(['src/A/A.csproj']);

  expect(await round({ 'src/A/C.cs': 'class C {' })).toMatch(/src\/A\/C\.cs changed[^]*error CS1513/);

  await round({ 'src/C/C.csproj': library() });
  expect(ran()).toEqual(['src/C/C.csproj']);

  watch.child.kill('SIGINT');
  expect((await watch.result).code).toBe(130);
});
