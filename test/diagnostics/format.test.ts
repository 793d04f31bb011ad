import { expect, test } from 'vitest';
import { warning } from '../../src/diagnostics/diagnostic.js';
import { formatDiagnostic } from '../../src/diagnostics/format.js';

test.each([
  ['/home/me/repo', '/home/me/repo/src/A.cs', 'src/A.cs'],
  ['/home/me/repo/src/App', '/home/me/repo/A.props', '../../A.props'],
  ['/home/me/repo', '/usr/share/dotnet/Sdk.targets', '/usr/share/dotnet/Sdk.targets'],
  ['/repo', '/usr/Sdk.targets', '/usr/Sdk.targets'],
  ['/', '/repo/A.cs', 'repo/A.cs'],
  ['/repo', 'CSC', 'CSC'],
])('from %s, a diagnostic in %s is shown at %s', (cwd, file, shown) => {
  expect(formatDiagnostic(warning('X1', 'Odd.', { file, line: 2 }), cwd)).toBe(`${shown}(2): warning X1: Odd.`);
});
