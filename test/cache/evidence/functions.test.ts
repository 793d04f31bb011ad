import { expect, test } from 'vitest';
import { Disk } from '../../../src/cache/disk.js';
import { volatileInputs } from '../../../src/cache/evidence/functions.js';
import type { Observed } from '../../../src/runners/worker/protocol.js';
import { repository } from '../../support/repository.js';

function judge(called: string, text: string) {
  const imports = [repository({ 'a.props': text }).path('a.props')];
  const { subjects, opaque } = volatileInputs({ functions: [called], imports } as unknown as Observed, new Disk());
  return opaque ? 'every time' : subjects.map(({ name }) => name).join();
}

test.each([
  ['Now', '$([System.DateTime]::Now.Year)', 'year'],
  ['Now', '$([System.DateTime]::UtcNow.ToString(&quot;yyyy&quot;))', 'year'],
  ['Now', "$([System.DateTimeOffset]::Now.ToString('yyyy-MM-dd'))", 'date'],
  ['Now', '$([System.DateTime]::Today)', 'date'],
  ['Now', "$([System.DateTime]::Now.ToString('yyyyMMddHHmm'))", 'every time'],
  ['Now', "$([System.DateTime]::Now.ToString('yyyy.mm'))", 'every time'],
  ['Now', '$([System.DateTime]::Now.Year) $([System.DateTime]::Now.Ticks)', 'every time'],
  ['NewGuid', '$([System.Guid]::NewGuid())', 'every time'],
  ['NewGuid', '$([system.guid]::newguid())', 'every time'],
  ['NewGuid', 'only the SDK calls it', ''],
])('%s, called in %s, counts as: %s', (called, text, expected) => {
  expect(judge(called, text)).toBe(expected);
});
