import { expect, test } from 'vitest';
import { Dispatcher } from '../../src/runners/dispatcher.js';

const build = (id, framework, globals = {}) => ({
  verb: 'build',
  node: { kind: 'project', id, path: 'A.csproj', framework, globals },
});

test('variants of a project take turns where they build one framework, however that was chosen', () => {
  const own = build('own', 'net10.0');
  const planner = { find: (id) => (id === 'own' ? own : undefined) };
  const dispatcher = new Dispatcher({ catalogue: { planner } }, {});
  const lock = dispatcher.lockOf(own);
  expect(dispatcher.lockOf(build('set', 'net10.0', { TargetFramework: 'net10.0' }))).toBe(lock);
  expect(dispatcher.lockOf({ ...build('own', undefined), question: 'answer' })).toBe(lock);
  expect(dispatcher.lockOf(build('other', 'net8.0', { TargetFramework: 'net8.0' }))).not.toBe(lock);
});
