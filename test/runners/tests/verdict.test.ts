import { expect, test } from 'vitest';
import { judgeTests } from '../../../src/runners/tests/verdict.js';
import { type Files, repository } from '../../support/repository.js';

/** Stands in for every runner: it notes how it was started, writes the given results, and exits with the given code. */
const RUNNER = `
  const fs = require('node:fs'), path = require('node:path'), { env } = process, args = process.argv.slice(2);
  if (args.includes('-t:ComputeRunArguments')) {
    console.log(JSON.stringify({ Properties: { RunArguments: '"' + __filename + '" --computed' } }));
    process.exit();
  }
  fs.writeFileSync(env.SEEN, JSON.stringify({ args, env, cwd: process.cwd() }));
  const find = (pattern) => pattern.exec(args.join('\\n'))[1];
  const file = path.join(find(/results-?directory(?:[:\\n]|=")([^"\\n]+)/i), find(/file-?name[=\\n]([^"\\n]+)/i));
  const results = env.OUTCOMES.split(' ').filter(Boolean).map((outcome) => '<UnitTestResult outcome="' + outcome + '" />');
  fs.writeFileSync(file, '<TestRun><Results>' + results.join('') + '</Results></TestRun>');
  process.exit(Number(env.CODE));`;

function rig(platform: boolean, files: Files = {}) {
  // The first argument of `dotnet exec` is the script that Node.js runs.
  const repo = repository({
    'A/exec': RUNNER,
    'A/bin/A.dll': '',
    'A/bin/Microsoft.Testing.Extensions.TrxReport.dll': '',
    ...files,
  });
  const resultsFiles = new Set<string>();
  const program = {
    IsTestingPlatformApplication: 'true',
    RunCommand: process.execPath,
    RunArguments: `"${repo.path('A/exec')}"`,
  };
  async function run({ properties = {}, options = {}, globals = {}, outcomes = 'Passed', code = 0 } = {}) {
    const result = await judgeTests(
      {
        project: repo.path('A/A.csproj'),
        globals,
        properties: { TargetPath: 'bin/A.dll', ...(platform && program), ...properties },
        options: { runnerArguments: [], loggers: [], collectors: [], reusePassed: false, ...options },
        defaultResultsDirectory: repo.path('own'),
        resultsName: 'A_net10.0',
        resultsFiles,
        dotnet: process.execPath,
        sdkFolder: 'sdk/10.0.100',
        env: { SEEN: repo.path('seen.json'), OUTCOMES: outcomes, CODE: String(code), WHO: 'world' },
      },
      new AbortController().signal,
    );
    return { ...result, ...repo.json('seen.json'), codes: result.diagnostics.map((each) => each.code).filter(Boolean) };
  }
  return { repo, run };
}

test.each([
  [0, 'Failed', true, []],
  [2, 'Failed', false, []],
  [2, 'Passed', false, ['TRV5001']],
  [8, 'NotExecuted', false, ['TRV5003']],
  [0, '', true, []],
  [9, 'Passed', false, ['TRV5001']],
])("the platform's exit code %i decides over the results %j", async (code, outcomes, passed, codes) => {
  expect(await rig(true).run({ code, outcomes })).toMatchObject({ passed, codes });
});

const PROFILES = `\uFEFF{ // The first that dotnet can start counts.
  "profiles": {
    "web": { "commandName": "IISExpress", "environmentVariables": { "A": "web" } },
    "own": { "commandName": "Project", "commandLineArgs": "--seed \\"1 %WHO%\\"", "environmentVariables": { "A": "%WHO% %UNSET%", "B": "profile" } }
  } }`;

test.each(['A/Properties/launchSettings.json', 'A/A.run.json'])('the profile of %s applies', async (file) => {
  const { args, env, cwd } = await rig(true, { [file]: PROFILES }).run({
    options: { environment: { B: 'flag' } },
    properties: { NETCoreSdkRuntimeIdentifier: 'linux-musl-arm64' },
  });
  expect(args.slice(0, 2)).toEqual(['--seed', '1 world']);
  expect(env).toMatchObject({ A: 'world %UNSET%', B: 'flag', DOTNET_ROOT_ARM64: expect.any(String) });
  expect(cwd).toBe(process.cwd());
});

test('a program that dotnet starts from the VSTest target gets no profile, and the folder of its project', async () => {
  const { repo, run } = rig(true, {
    'A/A.run.json': PROFILES,
    'global.json': '{ /* "test": { "runner": "Microsoft.Testing.Platform" } */ }',
  });
  const { env, cwd } = await run({ properties: { TestingPlatformDotnetTestSupport: 'true' } });
  expect([env.A, cwd]).toEqual([undefined, repo.path('A')]);
  const newer = { TestingPlatformDotnetTestSupport: 'true', 'VSTest.Hooks': '_MTPBeforeVSTest' };
  expect((await run({ properties: newer })).env.A).toBe('world %UNSET%');
});

test('launch settings that cannot be read, and hooks that cannot run, are told', async () => {
  const { run } = rig(true, { 'A/A.run.json': '{ "profiles": { "a": null } }' });
  const result = await run({ properties: { 'VSTest.Hooks': '_MTPBeforeVSTest;Cover' } });
  expect(result).toMatchObject({ passed: true, codes: ['TRV5006', 'TRV5005'] });
  expect(result.diagnostics[1].message).toContain('(Cover)');
});

test('hooks of ComputeRunArguments change how the program starts', async () => {
  const { args } = await rig(true).run({ properties: { 'ComputeRunArguments.Hooks': 'Own' } });
  expect(args[0]).toBe('--computed');
});

test("a project's own filter and the command's both hold", async () => {
  const { args } = await rig(true, { 'A/bin/MSTest.TestAdapter.dll': '' }).run({
    properties: { TestingPlatformCommandLineArguments: '--filter a|b' },
    options: { filter: 'c' },
  });
  expect(args.slice(0, 3)).toEqual(['--filter', '(a|b)&(c)', '--results-directory']);
});

test('a project that can run both ways takes VSTest for a collector', async () => {
  const { run } = rig(true, { 'A/bin/testhost.dll': '' });
  expect((await run()).args).toContain('--report-trx');
  expect((await run({ options: { collectors: ['Own'] } })).args).toContain('--collect:Own');
});

test("the project's VSTest properties reach the runner", async () => {
  const properties = {
    VSTestCollect: 'XPlat Code Coverage;Format=lcov;Other',
    VSTestBlameHang: 'true',
    VSTestBlameHangDumpType: 'none',
    VSTestBlameHangTimeout: '5m',
    VSTestDiag: 'log.txt',
    VSTestCLIRunSettings: 'A.B=1;C.D=2',
  };
  const { args } = await rig(false).run({ properties });
  expect(args.slice(args.indexOf('--collect:XPlat Code Coverage;Format=lcov') + 1)).toEqual([
    '--collect:Other',
    expect.stringContaining('TestResults'),
    '--diag:log.txt',
    '--blame:CollectHangDump;HangDumpType=none;TestTimeout=5m',
    ...['--', 'A.B=1', 'C.D=2'],
  ]);
});

test('results go where the run settings say, and the first project gets the name that the user chose', async () => {
  const { repo, run } = rig(false, {
    'all.runsettings': '<!-- <ResultsDirectory>old</ResultsDirectory> --><ResultsDirectory>.\\%WHO%</ResultsDirectory>',
  });
  const given = {
    properties: { RunSettingsFilePath: '../all.runsettings' },
    options: { loggers: ['trx;LogFileName=mine.trx'] },
  };
  await run(given);
  expect(['world/mine.trx', 'world/A_net10.0.trx'].map((file) => repo.exists(file))).toEqual([true, false]);
  await run(given);
  expect(['world/mine.trx', 'world/A_net10.0.trx'].map((file) => repo.exists(file))).toEqual([true, true]);
});

test('only hooks that traverse does not stand in for take the way through MSBuild', async () => {
  const { run } = rig(false);
  expect((await run({ properties: { 'VSTest.Hooks': 'SetXPlatDataCollectorPath' } })).args).not.toContain('-t:VSTest');
  const { args, passed } = await run({
    properties: { 'VSTest.Hooks': 'Cover' },
    globals: { List: 'a;"b"\\' },
    options: { filter: '(A)', collectors: ['X;a=1', 'Y'] },
  });
  const properties = ['-p:List="a;%22b%22%5c"', '-p:VSTestTestCaseFilter="%28A%29"', '-p:VSTestCollect="X%3ba=1;Y"'];
  expect({ args, passed }).toEqual({ args: expect.arrayContaining(['-t:VSTest', ...properties]), passed: true });
});

test.each([true, false])('tests that were never built are named as that (platform: %s)', async (platform) => {
  const { passed, diagnostics } = await rig(platform).run({
    properties: { TargetPath: 'bin/B.dll' },
    outcomes: '',
    code: 1,
  });
  expect(passed).toBe(false);
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/^bin.B.dll does not exist.*--no-build/) }]);
});
