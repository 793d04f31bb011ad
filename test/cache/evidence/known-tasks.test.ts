import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useOf, writtenBy } from '../../../src/cache/evidence/known-tasks.js';

const task = (name, values = {}) => ({
  name,
  file: 'A.csproj',
  parameters: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, [value]])),
});
const pack = (values) => task('PackTask', { PackageOutputPath: 'out', PackageId: 'A', ...values });

test.each([
  [task('Csc', { ErrorLog: 'bin/log.sarif,version=2.1' }), ['bin/log.sarif']],
  [task('Csc', { ErrorLog: 'bin/log.sarif%2Cversion=2.1' }), ['bin/log.sarif']],
  [task('WriteCodeFragment', { OutputDirectory: 'bin', OutputFile: 'a.cs' }), [join('bin', 'a.cs')]],
  [pack({ PackageVersion: '1.02.3.0-rc.1+abc' }), ['out/A.1.2.3-rc.1.nupkg']],
  [pack({ PackageVersion: '1.2.3.4', OutputFileNamesWithoutVersion: 'True' }), ['out/A.nupkg']],
  [
    pack({ PackageVersion: '1.2.3.4', IncludeSymbols: 'True', SymbolPackageFormat: 'snupkg' }),
    ['out/A.1.2.3.4.nupkg', 'out/A.1.2.3.4.snupkg'],
  ],
])('the files that a task writes: %j', (given, files) => {
  expect(writtenBy(given)).toEqual(files);
});

test('handing variables to a pipeline is an effect only on a CI service', () => {
  const uses = [false, true].map((onCi) => useOf(task('SetCloudBuildVariables'), () => false, onCi));
  expect(uses).toEqual(['names', 'unknown']);
});
