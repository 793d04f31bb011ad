import { type Flag, FLAGS } from './arguments/flags.js';
import { type Verb, VERB_NAMES, VERBS } from './arguments/verbs.js';

export function overview(): string {
  const groups = new Set(VERB_NAMES.map((verb) => VERBS[verb].group));
  const line = (verb: Verb): string => `${verb.padEnd(12)}${VERBS[verb].summary}`;
  const sections = [...groups].map((group) =>
    section(group, VERB_NAMES.filter((verb) => VERBS[verb].group === group).map(line)),
  );
  return [
    'traverse builds, tests and packs the projects of a .NET repository in dependency order.',
    'Usage: traverse <verb> [ENTRY] [options]',
    'ENTRY is a traversal, solution or project file, or a folder that holds one; by default the current folder.',
    ...sections,
    "'traverse <verb> --help' shows a verb's options and examples; 'traverse --version' the version.",
  ].join('\n\n');
}

export function helpFor(verb: Verb): string {
  const { summary, operand, entry, flags, examples } = VERBS[verb];
  const word = operand?.choices?.join('|') ?? operand?.name;
  const usage = [verb, word && (operand?.required ? word : `[${word}]`), entry && '[ENTRY]', '[options]'];
  const sections = Object.entries(flags).map(([heading, names]) =>
    section(
      heading,
      names
        .map((name) => FLAGS[name])
        .filter(({ hidden }) => !hidden)
        .map(flagLine),
    ),
  );
  return [
    `${summary}.`,
    `Usage: traverse ${usage.filter(Boolean).join(' ')}`,
    section(
      'Examples',
      examples.map((example) => `traverse ${verb} ${example}`.trimEnd()),
    ),
    ...sections.filter(Boolean),
  ].join('\n\n');
}

function flagLine({ names, value, optional, help }: Flag): string {
  const spelled = `${names.join(', ')}${!value ? '' : optional ? `[:${value}]` : ` ${value}`}`;
  return `${spelled.padEnd(35)}  ${help}`;
}

function section(heading: string, lines: readonly string[]): string {
  return lines.length ? [`${heading}:`, ...lines].join('\n  ') : '';
}
