import { expect, test } from 'vitest';
import { withFailureSite } from '../../../src/runners/tests/failure-site.js';
import { repository } from '../../support/repository.js';

test.each([
  '   at A.B(Int32 x) in {root}/my (tests)/T.cs:line 7\r',
  '   bei A.B() in {root}/my (tests)/T.cs:Zeile 7',
  '    at A.B() in {root}/my (tests)/T.cs:7',
  '   at Xunit.Assert.Equal() in /_/src/xunit.assert/Equal.cs:line 99\n   at A.B() in /_/my (tests)/T.cs:line 7',
])('%j', (trace) => {
  const repo = repository({ 'my (tests)/T.cs': '' });
  const failed = {
    name: 'B',
    className: 'A',
    outcome: 'failed',
    ms: 0,
    stackTrace: trace.replace('{root}', repo.root),
  } as const;
  expect(withFailureSite(failed, repo.path('my (tests)/T.csproj'))).toMatchObject({
    file: repo.path('my (tests)/T.cs'),
    line: 7,
  });
});
