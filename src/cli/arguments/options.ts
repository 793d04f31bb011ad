import { availableParallelism } from 'node:os';
import { USAGE } from '../../diagnostics/codes/usage.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { VERBOSITIES, type Verbosity } from '../../diagnostics/verbosity.js';
import type { SelectionOptions } from '../../graph/model.js';
import { type Environment, isCi } from '../../platform/environment.js';
import type { Settings } from './settings.js';

const SHORT_VERBOSITIES = new Map<string, Verbosity>([
  ['q', 'quiet'],
  ['m', 'minimal'],
  ['n', 'normal'],
  ['d', 'detailed'],
  ['diag', 'diagnostic'],
]);

export function verbosityOf(flags: Settings): Verbosity {
  const given = flags.value('verbosity')?.toLowerCase() ?? 'minimal';
  const verbosity = SHORT_VERBOSITIES.get(given) ?? VERBOSITIES.find((level) => level === given);
  if (!verbosity) throw flags.refusal('verbosity', 'quiet, minimal, normal, detailed or diagnostic');
  return verbosity;
}

export function slotsOf(flags: Settings): number {
  const given = flags.value('slots');
  if (given === undefined) return availableParallelism();
  if (!/^\d+$/.test(given) || +given < 1 || +given > 1024) throw flags.refusal('slots', 'a number from 1 to 1024');
  return +given;
}

export function usesDaemon(flags: Settings, env: Environment): boolean {
  return !isCi(env) && !flags.has('noDaemon') && !flags.has('disableBuildServers');
}

export function selectionOf(flags: Settings): SelectionOptions {
  if (flags.has('base') && !flags.has('affected')) {
    throw new InputError(USAGE.conflictingFlags, '--base says what --affected compares with. Add --affected.');
  }
  return {
    projects: flags.all('project'),
    excludes: flags.all('exclude'),
    affected: flags.has('affected') ? { base: flags.value('base') } : undefined,
    shard: shardOf(flags),
  };
}

function shardOf(flags: Settings): SelectionOptions['shard'] {
  const given = flags.value('shard');
  if (given === undefined) return undefined;
  const [index = 0, count = 0] = /^\d{1,6}\/\d{1,6}$/.test(given) ? given.split('/').map(Number) : [];
  if (index < 1 || index > count) throw flags.refusal('shard', 'I/N with I from 1 to N, such as 2/4');
  return { index, count };
}
