import { readdirSync } from 'node:fs';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { afterAll, expect, test } from 'vitest';
import { traversal } from '../../support/projects.js';
import { Repository } from '../../support/repository.js';

function project(sdk: string, properties: string, packages: Record<string, string> = {}) {
  const references = Object.entries(packages).map(
    ([name, version]) => `<PackageReference Include="${name}" Version="${version}" />`,
  );
  return `<Project Sdk="${sdk}">
    <PropertyGroup><TargetFramework>net10.0</TargetFramework><RunAnalyzers>false</RunAnalyzers>${properties}</PropertyGroup>
    <ItemGroup>${references.join('')}</ItemGroup>
  </Project>`;
}

/** Three tests pass, one fails on line 4 and one is skipped. */
function source(name: string, [using, onClass, plain, skipped, row]: string[]) {
  return `using System; using ${using};
    ${onClass} public class ${name}Tests {
      ${plain} public void Passes() { }
      ${plain} public void Fails() { throw new Exception("wrong <total> in ${name}"); }
      ${skipped} public void Later() { }
      [${row}("é<&>\\u0001")] public void Row(string text) { GC.KeepAlive(text); }
      ${plain} public void Risky() {
        if (Environment.GetEnvironmentVariable("FAULT") == "exit") Environment.Exit(0);
        if (Environment.GetEnvironmentVariable("FAULT") == "hang") System.Threading.Thread.Sleep(-1);
      }
    }`;
}

const XUNIT = ['Xunit', '', '[Fact]', '[Fact(Skip = "later")]', 'Theory, InlineData'];
const MSTEST = [
  'Microsoft.VisualStudio.TestTools.UnitTesting',
  '[TestClass]',
  '[TestMethod]',
  '[TestMethod, Ignore]',
  'TestMethod, DataRow',
];
const NUNIT = ['NUnit.Framework', '', '[Test]', '[Test, Ignore("later")]', 'TestCase'];
const [SDK, EXE] = ['Microsoft.NET.Sdk', '<OutputType>Exe</OutputType>'];
const NAMES = ['MSTest', 'NUnit', 'Xunit2', 'Xunit3'];

// One project for each way of running: VSTest, and the platform with the TRX extension, with none, and with no --filter.
const repo = new Repository({
  'dirs.proj': traversal(['*/*.csproj']),
  'Xunit2/Xunit2.csproj': project(SDK, '', {
    'Microsoft.NET.Test.Sdk': '18.0.1',
    'coverlet.collector': '10.1.1',
    'coverlet.msbuild': '10.1.1',
    xunit: '2.9.3',
    'xunit.runner.visualstudio': '3.1.5',
  }),
  'Xunit2/Tests.cs': source('Xunit2', XUNIT),
  'MSTest/MSTest.csproj': project('MSTest.Sdk/4.5.3', '<AssemblyName>Own</AssemblyName>'),
  'MSTest/Tests.cs': source('MSTest', MSTEST),
  'NUnit/NUnit.csproj': project(
    SDK,
    `${EXE}<AssemblyName>Own</AssemblyName><EnableNUnitRunner>true</EnableNUnitRunner>`,
    {
      NUnit: '4.4.0',
      NUnit3TestAdapter: '6.3.1',
    },
  ),
  'NUnit/Tests.cs': source('NUnit', NUNIT),
  'Xunit3/Xunit3.csproj': project(SDK, EXE, { 'xunit.v3': '3.2.2', 'Microsoft.Testing.Extensions.TrxReport': '1.9.1' }),
  'Xunit3/Tests.cs': source('Xunit3', XUNIT),
});
afterAll(() => repo.remove());

async function runTests(...args: string[]) {
  const { code, output } = await repo.traverse(['test', '-m:4', '--report', '../report.json', ...args]);
  return { code, output, tests: repo.json('../report.json').tests };
}

test('the summary, the report and the JUnit file give the true counts of all runners', async () => {
  const { code, output, tests } = await runTests('--junit', '../junit.xml', '--results-directory', '../results');
  expect(output).toContain('12 passed, 4 failed, 4 skipped');
  expect({ code, tests }).toEqual({ code: 1, tests: { passed: 12, failed: 4, skipped: 4 } });
  for (const name of NAMES) {
    expect(output).toContain(`${name}Tests.Fails`);
    expect(output).toContain(`wrong <total> in ${name}`);
    expect(output).toContain(`${name}/Tests.cs:4`);
  }

  const junit = repo.read('../junit.xml');
  expect(XMLValidator.validate(junit)).toBe(true);
  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(junit);
  expect(testsuites).toMatchObject({ tests: '20', failures: '4', skipped: '4' });
  expect(readdirSync(repo.path('../results')).filter((name) => name.endsWith('.trx'))).toHaveLength(4);
});

test('a filter may empty some projects, but not all', async () => {
  const some = await runTests('--filter', 'FullyQualifiedName~Xunit&FullyQualifiedName~Passes');
  expect(some).toMatchObject({ code: 0, tests: { passed: 2, failed: 0, skipped: 0 } });
  const none = await runTests('--filter', 'Absent', '--project', 'Xunit*');
  expect(none).toMatchObject({ code: 1, tests: { passed: 0, failed: 0, skipped: 0 } });
});

test('--collect finds the collector of a package, and writes where dotnet does', async () => {
  const { code } = await runTests('Xunit2', '--filter', 'Passes', '--collect', 'XPlat Code Coverage');
  expect(code).toBe(0);
  expect(readdirSync(repo.path('Xunit2/TestResults'), { recursive: true }).join()).toContain('coverage.cobertura.xml');
});

test.each([
  ['exit', 'TRV5001', []],
  ['hang', 'TRV5002', ['--timeout', '3s']],
])('a test host that meets with %s fails the run', async (fault, expected, flags) => {
  const { code, output } = await runTests('--filter', 'FullyQualifiedName~Risky', '-e', `FAULT=${fault}`, ...flags);
  expect(code).toBe(1);
  for (const name of NAMES) expect(output).toContain(`${name}/${name}.csproj: error ${expected}`);
});

test('targets hooked onto VSTest run, and may fail the project', async () => {
  const coverage = ['-p:CollectCoverage=true', '-p:IncludeTestAssembly=true', '-p:Threshold=100'];
  const formats = '-p:CoverletOutputFormat="json,lcov"';
  const { code, output, tests } = await runTests('Xunit2', '--filter', 'Passes|Row', ...coverage, formats);
  expect({ code, tests }).toEqual({ code: 1, tests: { passed: 2, failed: 0, skipped: 0 } });
  expect(output).toContain('coverage is below the specified 100');
  expect(readdirSync(repo.path('Xunit2'))).toEqual(expect.arrayContaining(['coverage.json', 'coverage.info']));
});
