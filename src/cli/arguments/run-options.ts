import { resolve } from 'node:path';
import { USAGE } from '../../diagnostics/codes/usage.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import type { TestOptions } from '../../runners/tests/request.js';
import type { RunOptions } from '../../workspace/model.js';
import type { Invocation } from '../invocation.js';
import type { FlagName } from './flags.js';
import { restorePropertiesOf } from './globals.js';
import type { Settings } from './settings.js';

const UNITS: Readonly<Record<string, number>> = { ms: 1, '': 1000, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 };

/** What the flags of a work verb ask of the run. */
export function runOptionsOf(invocation: Invocation): RunOptions {
  const { flags, selection, cwd } = invocation;
  flags.forbidTogether('keepGoing', 'failFast');
  flags.forbidTogether('watch', 'dryRun');
  const codes = (flag: 'warnAsError' | 'warnNotAsError' | 'noWarn'): string[] =>
    flags.all(flag).map((code) => code.trim());
  const allWarnings = flags.has('warnAsError') && flags.value('warnAsError') === undefined;
  return {
    ...workOf(invocation),
    selection,
    restore: !flags.has('noRestore') && !flags.has('noBuild'),
    restoreGlobals: restorePropertiesOf(flags),
    build: !flags.has('noBuild'),
    onFailure: flags.has('keepGoing') ? 'keep-going' : flags.has('failFast') ? 'fail-fast' : 'default',
    dryRun: flags.has('dryRun'),
    force: flags.has('force'),
    binaryLog: flags.has('binaryLog') ? resolve(cwd, binaryLogOf(flags)) : undefined,
    warningsAsErrors: allWarnings ? [] : flags.has('warnAsError') ? codes('warnAsError') : undefined,
    warningsNotAsErrors: codes('warnNotAsError'),
    warningsAsMessages: codes('noWarn'),
    tests: testOptionsOf(invocation),
  };
}

/** As in dotnet, `-t` replaces the target of `build`, and comes after that of any other verb. */
function workOf({ verb, operand, flags }: Invocation): Pick<RunOptions, 'verb' | 'targets'> {
  const own = flags.has('noIncremental') ? 'rebuild' : (verb as RunOptions['verb']);
  const named = own === 'run' ? (operand ?? '').split(/[;,]/) : flags.all('target');
  const targets = named.map((target) => target.trim()).filter(Boolean);
  if (own === 'run' && !targets.length)
    throw new InputError(USAGE.badOperands, "'traverse run' needs the name of a target.");
  if (own === 'run' || (own === 'build' && targets.length)) return { verb: 'run', targets };
  const further = targets.filter((target) => target.toLowerCase() !== own);
  if (!further.length) return { verb: own, targets: [] };
  return { verb: 'run', targets: [own.charAt(0).toUpperCase() + own.slice(1), ...further] };
}

/** The value is `[LogFile=]FILE`, perhaps among other settings of MSBuild's logger. */
function binaryLogOf(flags: Settings): string {
  const parts = flags.value('binaryLog')?.split(';') ?? [];
  const file = parts.find((part) => part && !/^(ProjectImports=|OmitInitialInfo$)/i.test(part)) ?? 'msbuild.binlog';
  if (!/\.binlog$/i.test(file)) throw flags.refusal('binaryLog', 'a file name that ends in .binlog');
  const stamp = `${new Date().toISOString().replace(/\W/g, '').slice(0, 15)}-${process.pid}`;
  return file.replace(/^LogFile=/i, '').replace('{}', stamp);
}

function testOptionsOf({ flags, rest }: Invocation): TestOptions {
  const variables = flags.all('testEnvironment').map((pair) => /^([^=]*)=?(.*)$/s.exec(pair)?.slice(1) ?? []);
  return {
    filter: flags.value('filter'),
    runnerArguments: rest,
    timeoutMs: timeoutOf(flags),
    resultsDirectory: flags.value('resultsDirectory'),
    loggers: flags.all('logger'),
    collectors: flags.all('collect'),
    settingsFile: flags.value('settings'),
    environment: Object.fromEntries(variables),
    adapterPaths: flags.all('testAdapterPath'),
    blame: blameOf(flags),
    reusePassed: flags.has('reusePassed'),
  };
}

/** Each flag that tunes a dump also asks for it. */
function blameOf(flags: Settings): TestOptions['blame'] {
  const on = (...names: FlagName[]): string | undefined => (names.some((name) => flags.has(name)) ? 'true' : undefined);
  const settings = Object.entries({
    Blame: on('blame'),
    BlameCrash: on('blameCrash', 'blameCrashDumpType', 'blameCrashAlways'),
    BlameCrashDumpType: flags.value('blameCrashDumpType'),
    BlameCrashCollectAlways: on('blameCrashAlways'),
    BlameHang: on('blameHang', 'blameHangDumpType', 'blameHangTimeout'),
    BlameHangDumpType: flags.value('blameHangDumpType'),
    BlameHangTimeout: flags.value('blameHangTimeout'),
  }).filter(([, value]) => value);
  return settings.length ? Object.fromEntries(settings) : undefined;
}

function timeoutOf(flags: Settings): number | undefined {
  const given = flags.value('timeout');
  if (given === undefined) return undefined;
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?)(ms|s|m|min|h)?$/.exec(given.toLowerCase()) ?? [];
  const ms = Math.ceil(Number(number) * (UNITS[unit] ?? 0));
  if (!(ms > 0)) throw flags.refusal('timeout', 'a time such as 90s, 10m or 1h');
  return ms;
}
