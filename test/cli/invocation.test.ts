import { describe, expect, test } from 'vitest';
import { runOptionsOf } from '../../src/cli/arguments/run-options.js';
import { type Verb, VERB_NAMES, VERBS } from '../../src/cli/arguments/verbs.js';
import { readInvocation } from '../../src/cli/invocation.js';
import { splitOutsideQuotes, unquote } from '../../src/platform/quoting.js';
import { refusal } from '../support/faults.js';
import { type Files, repository } from '../support/repository.js';

function read(line: string | string[], files: Files = {}, env = {}) {
  const repo = repository({ 'dirs.proj': '', 'src/dirs.proj': '', ...files });
  const [verb, ...args] = typeof line === 'string' ? line.split(' ') : line;
  const invocation = readInvocation(verb as Verb, args, { cwd: repo.root, env })!;
  const all = { ...invocation.workspaceOptions(), ...runOptionsOf(invocation) };
  return JSON.parse(JSON.stringify(all).replaceAll(repo.root, '~'));
}

describe('global properties', () => {
  // What `dotnet <verb>` of SDK 10.0.401 hands to MSBuild for the same flags.
  const OUTPUT = { _CommandLineDefinedOutputPath: 'true' };
  test.each([
    ['build', {}],
    ['test -f net10.0', {}],
    [
      'build -p:A=1;B=2,C= /Property:D=x=y --property E=%3B -P a=last',
      { a: 'last', B: '2', C: '', D: 'x=y', E: '%3B' },
    ],
    ['build -p:G="p;q";H=a\\"b --property=I=1;', { G: 'p;q', H: 'a"b', I: '1' }],
    ['build -p:Lone', { Lone: '' }],
    ['build -c Release -p:configuration=Debug', { Configuration: 'Release' }],
    ['build -o a;b', { OutputPath: '~/a%3Bb', ...OUTPUT }],
    ['build -r win-x64', { RuntimeIdentifier: 'win-x64', _CommandLineDefinedRuntimeIdentifier: 'true' }],
    ['build --os win -a amd64', { RuntimeIdentifier: 'win-x64' }],
    ['build --sc src', { SelfContained: 'true', _CommandLineDefinedSelfContained: 'true' }],
    ['build --self-contained false', { SelfContained: 'false', _CommandLineDefinedSelfContained: 'true' }],
    ['build --no-dependencies --version-suffix=b', { BuildProjectReferences: 'false', VersionSuffix: 'b' }],
    ['build --source a --source b --packages p', { RestoreSources: 'a%3Bb', RestorePackagesPath: '~/p' }],
    ['build --nologo --no-logo -fl -nr:false /m:2 --tl:off -clp:NoSummary', {}],
    ['pack -o p --no-build -s', { PackageOutputPath: '~/p', NoBuild: 'true', Serviceable: 'true', _IsPacking: 'true' }],
    ['publish -o p', { PublishDir: '~/p', _IsPublishing: 'true', ...OUTPUT }],
    ['restore -r a -r b --locked-mode', { RuntimeIdentifiers: 'a%3Bb', RestoreLockedMode: 'true' }],
  ])('%s', (line, globals) => {
    expect(read(line).globals).toEqual(globals);
  });
});

test.each([
  ['build', { verb: 'build', entry: '~/dirs.proj', restore: true, daemon: true, verbosity: 'minimal' }],
  ['build -m:3 src -v q', { slots: 3, entry: '~/src/dirs.proj', verbosity: 'quiet' }],
  [
    'build -m 3 src\\dirs.proj /v:DIAG --no-daemon',
    { slots: 3, entry: '~/src/dirs.proj', verbosity: 'diagnostic', daemon: false },
  ],
  ['build -bl src --no-incremental', { binaryLog: '~/msbuild.binlog', verb: 'rebuild' }],
  [
    'build /bl:LogFile=a.binlog;ProjectImports=None -t:A;B',
    { binaryLog: '~/a.binlog', verb: 'run', targets: ['A', 'B'] },
  ],
  [
    'build -warnaserror -nowarn:A;B -noterr:C',
    { warningsAsErrors: [], warningsAsMessages: ['A', 'B'], warningsNotAsErrors: ['C'] },
  ],
  ['build -err:A -err:B -rp:X=1', { warningsAsErrors: ['A', 'B'], restoreGlobals: { X: '1' } }],
  ['publish /t:PublishContainer', { verb: 'run', targets: ['Publish', 'PublishContainer'] }],
  ['pack -t:pack', { verb: 'pack', targets: [] }],
  ['build --no-incremental -t:Lint', { verb: 'run', targets: ['Rebuild', 'Lint'] }],
  ['clean --interactive', { verb: 'clean' }],
  [
    'test --blame-hang-dump-type None --blame-crash-collect-always',
    {
      tests: {
        blame: { BlameHang: 'true', BlameHangDumpType: 'none', BlameCrash: 'true', BlameCrashCollectAlways: 'true' },
      },
    },
  ],
  ['run Lint,Ship src --keep-going', { targets: ['Lint', 'Ship'], entry: '~/src/dirs.proj', onFailure: 'keep-going' }],
  [
    'build --project A --project B --affected --base main --shard 2/4',
    { selection: { projects: ['A', 'B'], affected: { base: 'main' }, shard: { index: 2, count: 4 } } },
  ],
  [
    'test --no-build --filter Name="x" --timeout 1.5m -s a.runsettings -e A=b=c -- --help @x',
    {
      restore: false,
      build: false,
      tests: {
        filter: 'Name="x"',
        timeoutMs: 90_000,
        settingsFile: '~/a.runsettings',
        environment: { A: 'b=c' },
        runnerArguments: ['--help', '@x'],
      },
    },
  ],
])('%s', (line, expected) => {
  expect(read(line)).toMatchObject(expected);
});

test('a CI service turns the background process off', () => {
  const daemon = (env: object) => read('build', {}, env).daemon;
  expect([{ CI: 'true' }, { CI: '1' }, { TF_BUILD: 'True' }, { CI: 'false' }].map(daemon)).toEqual([
    false,
    false,
    false,
    true,
  ]);
});

test.each([
  ['build --afected', 'TRV0002', 'Did you mean --affected?'],
  ['build --filter x', 'TRV0002', "See 'traverse build --help'"],
  ['build -getProperty:A', 'TRV0002', 'It is a flag of traverse eval.'],
  ['build /tv:4.0', 'TRV0002', 'Keep using dotnet'],
  ['test --list-tests', 'TRV0002', 'Keep using dotnet'],
  ['test --solution All.sln', 'TRV0002', 'as the entry'],
  ['run --project App', 'TRV0004', "'dotnet run' starts"],
  ['sln add A.csproj', 'TRV0004', "'dotnet sln' edits"],
  ['build -c --force', 'TRV0003', '-c needs a value'],
  ['build --force=yes', 'TRV0003', 'takes no value'],
  ['build -m:0', 'TRV0003', 'from 1 to 1024'],
  ['build -v loud', 'TRV0003', 'quiet, minimal'],
  ['build --shard 3/2', 'TRV0003', 'such as 2/4'],
  ['build -bl:log.txt', 'TRV0003', '.binlog'],
  ['test --timeout soon', 'TRV0003', '90s'],
  ['graph --format png', 'TRV0003', 'tree, dot'],
  ['cache empty', 'TRV0003', 'show, clear'],
  ['build a b', 'TRV0004', "does not expect 'b'"],
  ['run', 'TRV0004', 'needs a TARGET'],
  ['build -- x', 'TRV0004', 'nothing after --'],
  ['build --keep-going --fail-fast', 'TRV0005', 'cannot be used together'],
  ['build --base main', 'TRV0005', 'Add --affected'],
  ['build -p:NoWarn=A;B', 'TRV0006', '%3B'],
  ['build -p:a.b=1', 'TRV0006', 'A name holds'],
  ['build @none.rsp', 'TRV0007', 'does not exist'],
  ['build /no/such/folder', 'TRV0008', 'does not exist'],
])('%s is refused', (line, code, text) => {
  expect(refusal(() => read(line))).toMatchObject({ code, message: expect.stringContaining(text) });
});

describe('response files', () => {
  test('hold comments, quotes, variables and further files', () => {
    const files = {
      'a.rsp': '# -p:No=1\r\n  -c "My Config" "-p:A=x y" -p:B="1;2"\r\n@eng/b.rsp',
      'eng/b.rsp': Buffer.from('\uFEFF-p:Here=%msbuildthisfiledirectory% -p:C=%3B%NAME%%UNSET%', 'utf16le'),
    };
    expect(read('build @a.rsp', files, { NAME: 'n' }).globals).toEqual({
      Configuration: 'My Config',
      A: 'x y',
      B: '1;2',
      Here: '~/eng/',
      C: '%3Bn%UNSET%',
    });
  });

  test('that include themselves are refused at the line', () => {
    expect(refusal(() => read('build @a.rsp', { 'a.rsp': '\n@a.rsp' }))).toMatchObject({ code: 'TRV0007', line: 2 });
  });

  test('the nearest Directory.Build.rsp applies, in the spelling of MSBuild, under the command line', () => {
    const files = {
      'Directory.Build.rsp': '-r -graph -m:7 -t:Ship -p:A=top;B=top',
      'src/Directory.Build.rsp': '/p:C=src',
    };
    expect(read('test -p:B=typed', files)).toMatchObject({ verb: 'test', slots: 7, globals: { A: 'top', B: 'typed' } });
    expect(read('build src', files).globals).toEqual({ C: 'src' });
    expect(read('build -noAutoResponse', files).globals).toEqual({});
    expect(read('build', { 'Directory.Build.rsp': 'src/dirs.proj' }).entry).toBe('~/src/dirs.proj');
    expect(refusal(() => read('build', { 'Directory.Build.rsp': '\n-bogus' }))).toMatchObject({
      code: 'TRV0002',
      line: 2,
    });
  });
});

test.each(VERB_NAMES)('the examples in the help of %s are accepted', (verb) => {
  for (const example of VERBS[verb].examples) {
    const args = splitOutsideQuotes(example.replace(/>.*/, ''), ' ').map(unquote);
    expect(readInvocation(verb, args, { cwd: repository().root, env: {} })?.verb).toBe(verb);
  }
});
