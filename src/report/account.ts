import { displayPath } from '../diagnostics/format.js';
import type { Status } from '../schedule/events.js';
import { shortList } from './phrases.js';

/** The explanation that `traverse why` gives for one project. */
export interface Account {
  readonly path: string;
  readonly kind: 'project' | 'command';
  /** From the entry down. */
  readonly traversals: readonly string[];
  readonly dependants: readonly string[];
  readonly skipped?: { readonly reason: string; readonly file: string; readonly line?: number };
  /** Where there is a selection: the chain of reasons for its being in it, or null if it is not. */
  readonly selected?: readonly string[] | null;
  /** What a build would do now, for each framework and variant. */
  readonly builds: readonly Build[];
}

interface Build {
  readonly framework?: string;
  readonly status: Status;
  readonly reason: string;
  readonly lastReason?: string;
  /** Why it runs every time, if it does. */
  readonly opaque?: string;
  readonly inputs: readonly string[];
}

const WOULD: Readonly<Record<Status, string>> = {
  ran: 'would run',
  'up-to-date': 'is up to date',
  refreshed: 'would have its copies renewed',
  cached: 'would come from the cache',
  skipped: 'would be skipped',
  failed: 'would fail',
  blocked: 'would be blocked',
};

const MOST_DEPENDANTS = 5;

export function describeAccount(account: Account, cwd: string, withInputs: boolean): string {
  const show = (path: string): string => displayPath(path, cwd);
  const { traversals, dependants, skipped, selected, builds } = account;
  const lines: string[] = [];
  if (traversals.length) lines.push(`listed by ${traversals.map(show).join(' > ')}`);
  if (dependants.length) lines.push(`needed by ${shortList(dependants.map(show), MOST_DEPENDANTS)}`);
  if (skipped) {
    lines.push(
      `skipped by its ShouldSkipProject rule, at ${show(skipped.file)}${skipped.line ? `(${skipped.line})` : ''}: ${skipped.reason}`,
    );
    if (builds.length) lines.push('built all the same, because it is needed');
  }
  if (selected === null) lines.push('not selected');
  else if (selected) lines.push('selected:', ...selected.map((step) => `  ${step}`));
  for (const build of builds) lines.push(...describeBuild(build, account, withInputs));
  return [show(account.path), ...lines.map((line) => `  ${line}`)].join('\n');
}

function describeBuild(
  { framework, status, reason, lastReason, opaque, inputs }: Build,
  { kind, builds }: Account,
  withInputs: boolean,
): string[] {
  const label = builds.length > 1 ? `${framework ?? 'all frameworks'}: ` : '';
  const lines = [`${label}${WOULD[status]}${status === 'up-to-date' ? '' : `: ${reason}`}`];
  if (lastReason && lastReason !== reason) lines.push(`  reason for its last build: ${lastReason}`);
  if (opaque)
    lines.push(`  it runs every time${opaque === reason ? '' : `, because ${opaque}`}`, ...advice(opaque, kind));
  return withInputs && inputs.length ? [...lines, '  its inputs:', ...inputs.map((input) => `    ${input}`)] : lines;
}

function advice(opaque: string, kind: Account['kind']): string[] {
  if (kind === 'command')
    return [
      '  to have it skipped, declare what it reads and writes:',
      '    <TraverseCommand ... Inputs="src/**" Outputs="dist/**" />',
    ];
  const target = /^target (\S+)/.exec(opaque)?.[1];
  if (!target) return opaque.includes(' uses ') ? ['  to have it skipped, pass the value in with -p: instead'] : [];
  return [
    '  to have it skipped, declare what the target reads and writes:',
    `    <Target Name="${target}" Inputs="input.txt" Outputs="$(IntermediateOutputPath)output.txt">`,
  ];
}
