import { expect, test } from 'vitest';
import type { TraversalTarget } from '../../src/graph/model.js';
import { Planner, type PlanOptions } from '../../src/plan/planner.js';
import type { Task } from '../../src/plan/task.js';
import { dirs, label, load, project, reference } from '../graph/loading.js';

const PROJECTS = {
  'App/App.csproj': project('net10.0', reference('../Core/Core.csproj')),
  'Core/Core.csproj': project('net10.0'),
};
const HOOK = '<Target Name="X" AfterTargets="Build" />';

/** A task is its verb and name, in brackets if it has no work of its own, followed by its stages. */
function outline({ verb, node, acts, stages }: Task): string {
  const name = `${verb} ${label(node)}`;
  const before = stages.filter(({ tasks }) => tasks.length).map(({ tasks }) => tasks.map(outline).join(', '));
  return `${acts ? name : `[${name}]`}${before.length ? ` (${before.join(' > ')})` : ''}`;
}

test.each<[TraversalTarget, string, Partial<PlanOptions>, string]>([
  ['Build', '', {}, '[build dirs] (build App (build Core))'],
  ['Test', '', {}, '[test dirs] ([build dirs] (build App (build Core)) > test App)'],
  ['Test', '', { build: false }, '[test dirs] (test App)'],
  ['Rebuild', '', {}, '[rebuild dirs] ([clean dirs] (clean App) > [build dirs] (build App (build Core)))'],
  ['Build', '', { selection: { paths: new Map() } }, '[build dirs]'],
  ['Build', HOOK, {}, 'build dirs'],
  ['Build', HOOK, { hooks: false }, '[build dirs] (build App (build Core))'],
])('%s of a traversal %s with %j', async (target, body, options, expected) => {
  const { graph } = await load({ ...PROJECTS, 'dirs.proj': dirs(reference('App/App.csproj'), body) }, { target });
  const planner = new Planner({ build: true, hooks: true, ...options });
  expect(outline(planner.task(graph.entry, [target]))).toBe(expected);
});
