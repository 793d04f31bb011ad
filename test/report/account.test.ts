import { expect, test } from 'vitest';
import { describeAccount } from '../../src/report/account.js';

test.each([
  ['project', 'target Stamp runs Exec and declares no Inputs and Outputs', /<Target Name="Stamp" Inputs=/],
  ['project', 'a.props uses NewGuid, which can differ each time', /with -p: instead$/],
  ['project', "this SDK's MSBuild cannot be traced", /it runs every time$/],
  ['command', 'the command declares no Inputs and Outputs', /<TraverseCommand /],
] as const)('a %s that runs every time because %s gets the advice that fits', (kind, opaque, advice) => {
  const builds = [{ status: 'ran' as const, reason: opaque, opaque, inputs: [] }];
  expect(describeAccount({ path: 'A', kind, traversals: [], dependants: [], builds }, '/', false)).toMatch(advice);
});
