import { VERBOSITIES } from '../../diagnostics/verbosity.js';
import { FLAGS } from '../arguments/flags.js';
import { flagsOf, type Verb, VERB_NAMES, VERBS } from '../arguments/verbs.js';
import type { Invocation } from '../invocation.js';

/** The words that may follow a flag or a verb. Where there are none, each shell offers files. */
const VALUES: readonly (readonly [after: readonly string[], words: readonly string[]])[] = [
  [FLAGS.configuration.names, ['Debug', 'Release']],
  [FLAGS.verbosity.names, VERBOSITIES],
  [FLAGS.format.names, FLAGS.format.choices ?? []],
  ...VERB_NAMES.flatMap((verb) => {
    const choices = VERBS[verb].operand?.choices;
    return choices ? [[[verb], choices] as const] : [];
  }),
];

/** `-?` is left out, since a shell would take it for a pattern. */
function spellings(verb: Verb): string[] {
  const names = flagsOf(verb).flatMap((name) => (FLAGS[name].hidden ? [] : FLAGS[name].names));
  return [...new Set(names)].filter((name) => name !== '-?');
}

/** Sets `offer` from `position`, `verb`, `previous` and `current`. bash and zsh share it. */
function bourneCases(): string {
  return `  if [ "$position" -eq 1 ]; then
    offer='${VERB_NAMES.join(' ')} --help --version'
  elif [ "\${current#-}" != "$current" ]; then
    case $verb in
${VERB_NAMES.map((verb) => `      ${verb}) offer='${spellings(verb).join(' ')}' ;;`).join('\n')}
    esac
  else
    case $previous in
${VALUES.map(([after, words]) => `      ${after.join('|')}) offer='${words.join(' ')}' ;;`).join('\n')}
    esac
  fi`;
}

function bash(): string {
  return `_traverse() {
  local position=$COMP_CWORD verb=\${COMP_WORDS[1]} previous=\${COMP_WORDS[COMP_CWORD-1]} current=\${COMP_WORDS[COMP_CWORD]} offer=
${bourneCases()}
  COMPREPLY=($(compgen -W "$offer" -- "$current"))
}
complete -o default -F _traverse traverse`;
}

function zsh(): string {
  return `#compdef traverse
_traverse() {
  local position=$((CURRENT - 1)) verb=$words[2] previous=$words[CURRENT-1] current=$words[CURRENT] offer=
${bourneCases()}
  if [ -n "$offer" ]; then compadd -- \${=offer}; else _files; fi
}
if [ "$funcstack[1]" = _traverse ]; then _traverse "$@"; else compdef _traverse traverse; fi`;
}

function fish(): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  const complete = (condition: string, words: readonly string[], more = ''): string =>
    `complete -c traverse -f -n ${quoted(condition)} -a ${quoted(words.join(' '))}${more}`;
  const typingFlag = 'string match -q -- "-*" (commandline -ct)';
  return [
    ...VERB_NAMES.map((verb) => complete('__fish_use_subcommand', [verb], ` -d ${quoted(VERBS[verb].summary)}`)),
    ...VERB_NAMES.map((verb) => complete(`__fish_seen_subcommand_from ${verb}; and ${typingFlag}`, spellings(verb))),
    ...VALUES.map(([after, words]) => complete(`contains -- (commandline -opc)[-1] ${after.join(' ')}`, words)),
  ].join('\n');
}

function powershell(): string {
  const entry = (key: string, words: readonly string[]): string => `    '${key}' = '${words.join(' ')}'`;
  return `Register-ArgumentCompleter -Native -CommandName traverse -ScriptBlock {
  param($current, $command, $cursor)
  $flags = @{
${VERB_NAMES.map((verb) => entry(verb, spellings(verb))).join('\n')}
  }
  $values = @{
${VALUES.flatMap(([after, words]) => after.map((key) => entry(key, words))).join('\n')}
  }
  $before = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
  $offer = if ($before.Count -le 1) { '${VERB_NAMES.join(' ')}' } elseif ($current.StartsWith('-')) { $flags[$before[1]] } else { $values[$before[-1]] }
  "$offer".Split(' ') | Where-Object { $_ -and $_.StartsWith($current, 'OrdinalIgnoreCase') } | ForEach-Object {
    [System.Management.Automation.CompletionResult]::new($_)
  }
}`;
}

export function completion({ operand, print }: Invocation): Promise<number> {
  const scripts = { bash, zsh, fish, powershell };
  print(scripts[operand as keyof typeof scripts](), 'verbatim');
  return Promise.resolve(0);
}
