import { USAGE } from '../../diagnostics/codes/usage.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import type { Properties } from '../../msbuild/model.js';
import { hostSystem, runtimeIdentifier } from '../../platform/runtime-identifier.js';
import { type FlagName, FLAGS } from './flags.js';
import type { Settings } from './settings.js';
import type { Verb } from './verbs.js';

type Pair = readonly [name: string, value: string];

const REPEATABLE: readonly FlagName[] = ['source', 'manifest'];

/** The global properties that dotnet passes to MSBuild for this verb and these flags. Its flags beat `-p`. */
export function globalsOf(verb: Verb, flags: Settings): Properties {
  return propertiesOf([
    ...pairsOf(flags, 'property'),
    ...plainPairs(flags),
    ...runtimePairs(verb, flags),
    ...selfContainedPairs(flags),
    ...outputPairs(verb, flags),
    ...verbPairs(verb, flags),
  ]);
}

export function restorePropertiesOf(flags: Settings): Properties {
  return propertiesOf(pairsOf(flags, 'restoreProperty'));
}

/** The last value wins, whatever the letter case of its name. */
function propertiesOf(pairs: readonly Pair[]): Properties {
  return Object.fromEntries(new Map(pairs.map((pair) => [pair[0].toLowerCase(), pair])).values());
}

/** Values are MSBuild's own text, so they stay as typed: `%3B` is a semicolon that parts nothing. */
function pairsOf(flags: Settings, flag: FlagName): Pair[] {
  return flags.given
    .filter(({ name, value }) => name === flag && value.trim())
    .map(({ value: text, at }) => {
      const [, name, value = ''] = /^\s*([A-Za-z_][\w-]*)\s*=(.*)$/s.exec(text) ?? [];
      if (name) return [name, value];
      const advice = text.includes('=')
        ? 'A name holds letters, digits, _ and -, and starts with a letter or _.'
        : 'Write -p:NAME=VALUE; inside a value, write %3B for a semicolon and %2C for a comma.';
      throw new InputError(USAGE.badProperty, `'${text}' does not set a property. ${advice}`, at);
    });
}

function plainPairs(flags: Settings): Pair[] {
  return [...new Set(flags.given.map(({ name }) => name))].flatMap((name): Pair[] => {
    const { sets } = FLAGS[name];
    const value = REPEATABLE.includes(name) ? flags.all(name).join(';') : (flags.value(name) ?? 'true');
    return sets ? [[sets, literal(value)]] : [];
  });
}

/** Keeps a path such as `a;b` or `100%25` from being read as a list or an escape. */
function literal(text: string): string {
  return text.replace(/;|%(?=[\da-f]{2})/gi, (character) => (character === ';' ? '%3B' : '%25'));
}

function runtimePairs(verb: Verb, flags: Settings): Pair[] {
  flags.forbidTogether('runtime', 'arch');
  flags.forbidTogether('runtime', 'os');
  const runtime = flags.value('runtime');
  if (runtime && verb === 'restore') return [['RuntimeIdentifiers', literal(flags.all('runtime').join(';'))]];
  if (runtime) {
    return [
      ['RuntimeIdentifier', literal(runtime)],
      ['_CommandLineDefinedRuntimeIdentifier', 'true'],
    ];
  }
  if (!flags.has('arch') && !flags.has('os')) return [];
  const identifier = runtimeIdentifier(flags.value('os') ?? hostSystem(), flags.value('arch') ?? process.arch);
  return [['RuntimeIdentifier', literal(identifier)]];
}

function selfContainedPairs(flags: Settings): Pair[] {
  flags.forbidTogether('selfContained', 'noSelfContained');
  if (!flags.has('selfContained') && !flags.has('noSelfContained')) return [];
  const value = flags.has('noSelfContained') ? 'false' : (flags.value('selfContained')?.toLowerCase() ?? 'true');
  if (value !== 'true' && value !== 'false') throw flags.refusal('selfContained', 'true or false');
  return [
    ['SelfContained', value],
    ['_CommandLineDefinedSelfContained', 'true'],
  ];
}

function outputPairs(verb: Verb, flags: Settings): Pair[] {
  const folder = flags.value('output');
  if (!folder) return [];
  if (verb === 'pack') return [['PackageOutputPath', literal(folder)]];
  return [
    [verb === 'publish' ? 'PublishDir' : 'OutputPath', literal(folder)],
    ['_CommandLineDefinedOutputPath', 'true'],
  ];
}

function verbPairs(verb: Verb, flags: Settings): Pair[] {
  const ships = verb === 'pack' || verb === 'publish';
  const pairs: Pair[] = [];
  if (ships) pairs.push([verb === 'pack' ? '_IsPacking' : '_IsPublishing', 'true']);
  if (ships && flags.has('noBuild')) pairs.push(['NoBuild', 'true']);
  if (verb === 'restore' && flags.has('force')) pairs.push(['RestoreForce', 'true']);
  if (flags.has('noDependencies')) {
    pairs.push([ships || verb === 'restore' ? 'RestoreRecursive' : 'BuildProjectReferences', 'false']);
  }
  if (flags.has('disableBuildServers')) pairs.push(['UseRazorBuildServer', 'false'], ['UseSharedCompilation', 'false']);
  return pairs;
}
