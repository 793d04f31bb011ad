import { expect, test } from 'vitest';
import { readTrx, writeTrx } from '../../../src/runners/tests/trx.js';
import { repository } from '../../support/repository.js';

const NESTED = `<TestRun><Results>
  <UnitTestResult testId="1" testName="Rows" outcome="Failed"><InnerResults>
    <UnitTestResult testName="Rows (&#x1F6D2;&#10;&amp;lt;)" outcome="Passed" duration="00:01:01.5" />
    <UnitTestResult testName="007" outcome="Timeout" />
  </InnerResults></UnitTestResult>
</Results><TestDefinitions><UnitTest id="1"><TestMethod className="A.B, A, Version=1.0.0.0" /></UnitTest></TestDefinitions></TestRun>`;

test('the rows of a data-driven test count, and their parent does not', () => {
  expect(readTrx(repository({ 'a.trx': NESTED }).path('a.trx'))).toEqual([
    { name: 'Rows (🛒\n&lt;)', className: 'A.B', outcome: 'passed', ms: 61_500 },
    { name: '007', className: 'A.B', outcome: 'failed', ms: 0 },
  ]);
});

test('a file that is missing or cut short holds no result', () => {
  const repo = repository({ 'a.trx': NESTED.slice(0, 200) });
  expect([readTrx(repo.path('a.trx')), readTrx(repo.path('b.trx'))]).toEqual([undefined, undefined]);
});

test('a written file reads back, without the characters that XML cannot hold', () => {
  const file = repository().path('out/a.trx');
  const failed = {
    name: '<"a"&\u0001>',
    className: 'C',
    outcome: 'failed',
    ms: 12,
    message: ']]>\n<b>',
    stackTrace: ' at X',
  } as const;
  const skipped = { name: 'true', className: 'C', outcome: 'skipped', ms: 0 } as const;
  writeTrx(file, 'A.dll', [failed, skipped], true);
  expect(readTrx(file)).toEqual([{ ...failed, name: '<"a"&\uFFFD>' }, skipped]);
});
