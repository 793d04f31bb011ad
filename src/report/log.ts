import type { Colors } from 'picocolors/types.js';
import { type Diagnostic, messageOf } from '../diagnostics/diagnostic.js';
import { formatDiagnostic } from '../diagnostics/format.js';
import { reaches, type Verbosity } from '../diagnostics/verbosity.js';
import type { Skip } from '../graph/model.js';
import type { Environment } from '../platform/environment.js';
import type { BuildEvent, Finished, RunResult, Status } from '../schedule/events.js';
import { markdownSummary } from './ci/markdown.js';
import { type CiService, detectCiService, inertText } from './ci/service.js';
import { formatDuration } from './phrases.js';
import { type Failure, summarize, type Summary } from './summary.js';
import { outcomeText, taskPath } from './task-wording.js';

/** The level from which a task gets a line of its own. */
const LISTED_FROM: Readonly<Record<Status, Verbosity>> = {
  failed: 'minimal',
  ran: 'minimal',
  cached: 'minimal',
  refreshed: 'normal',
  blocked: 'normal',
  skipped: 'detailed',
  'up-to-date': 'detailed',
};
const STATUS_WIDTH = 'up to date'.length;

/** The build of a multi-targeted project only gathers those of its frameworks, which have lines of their own. */
function listedFrom({ task: { node, verb }, outcome: { status } }: Finished): Verbosity {
  const gathers = verb === 'build' && node.kind === 'project' && !node.framework && node.frameworks.length > 1;
  return gathers && status !== 'failed' ? 'detailed' : LISTED_FROM[status];
}

export interface LogOptions {
  readonly cwd: string;
  readonly env: Environment;
  readonly verbosity: Verbosity;
  readonly dryRun: boolean;
  readonly colors: Colors;
  /** Takes whole lines. All that one task has to say comes in one call. */
  readonly write: (text: string) => void;
}

/** The lines of a run that stay: the same in a terminal, a pipe and CI, but for colour and the service's commands. */
export class Log {
  private readonly service: CiService | undefined;
  private readonly shown = new Map<string, Diagnostic>();
  private readonly skipped = new Set<string>();
  private listedTasks = false;

  constructor(private readonly options: LogOptions) {
    this.service = detectCiService(options.env, options.cwd);
  }

  handle(event: BuildEvent): void {
    const lines = this.linesOf(event);
    if (lines.length) this.options.write(`${lines.join('\n')}\n`);
  }

  private linesOf(event: BuildEvent): string[] {
    switch (event.kind) {
      case 'skipped':
        return this.skipLines(event.skip);
      case 'notice':
        return this.diagnosticLines([event.diagnostic], this.reaches('minimal'));
      case 'finished':
        return this.taskLines(event);
      case 'ended':
        return this.summaryLines(event.result);
      default:
        return [];
    }
  }

  private reaches(level: Verbosity): boolean {
    return reaches(this.options.verbosity, level);
  }

  private inert(text: string): string {
    return inertText(text, this.options.env);
  }

  private skipLines({ path, reason }: Skip): string[] {
    if (this.skipped.has(path) || !this.reaches('minimal')) return [];
    this.skipped.add(path);
    return [this.inert(`Skipping project "${path}". ${reason}`.trimEnd())];
  }

  private diagnosticLines(diagnostics: readonly Diagnostic[], withMessages: boolean): string[] {
    const { cwd, colors } = this.options;
    return diagnostics.flatMap((diagnostic) => {
      const text = this.inert(formatDiagnostic(diagnostic, cwd));
      if (diagnostic.severity === 'message') return withMessages ? [text] : [];
      if (this.shown.has(text)) return [];
      this.shown.set(text, diagnostic);
      return [
        this.service?.annotation(diagnostic) ?? (diagnostic.severity === 'error' ? colors.red : colors.yellow)(text),
      ];
    });
  }

  private taskLines(finished: Finished): string[] {
    const { status, reason, diagnostics } = finished.outcome;
    // What a failed command printed is often the only account of its failure.
    const withMessages = status === 'failed' || this.reaches('minimal');
    if (!this.reaches(listedFrom(finished))) return this.diagnosticLines(diagnostics, withMessages);
    this.listedTasks = true;
    if (!this.service) return [this.headline(finished), ...this.diagnosticLines(diagnostics, withMessages)];
    // Groups start closed, so errors go after theirs.
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const others = diagnostics.filter(({ severity }) => severity !== 'error');
    return [
      this.service.startGroup(this.headline(finished)),
      this.inert(`Reason: ${reason}`),
      ...this.diagnosticLines(others, withMessages),
      this.service.endGroup,
      ...this.diagnosticLines(errors, withMessages),
    ];
  }

  private headline(finished: Finished): string {
    const { cwd, dryRun } = this.options;
    const { task, outcome, ms } = finished;
    const { red, green, cyan, dim } = this.options.colors;
    const { text, namesVerb } = outcomeText(finished, dryRun);
    const paint = ({ failed: red, ran: green, cached: cyan } as Partial<Record<Status, typeof dim>>)[outcome.status];
    const subject = this.inert(`${taskPath(task, cwd)}${namesVerb ? '' : ` [${task.verb}]`}`);
    const time = paint && !dryRun ? `  ${formatDuration(ms)}` : '';
    const reason = (dryRun || this.reaches('normal')) && outcome.reason ? `  (${this.inert(outcome.reason)})` : '';
    return `${(paint ?? dim)(text.padEnd(STATUS_WIDTH))} ${subject}${dim(time + reason)}`;
  }

  private summaryLines(result: RunResult): string[] {
    const { cwd, colors } = this.options;
    const summary = summarize(result, [...this.shown.values()], cwd);
    const published = this.publish(summary);
    if (!this.reaches('minimal') && result.exitCode === 0) return published;
    const verdict = colors.bold((result.exitCode === 0 ? colors.green : colors.red)(summary.verdict));
    return [
      ...published,
      ...(this.listedTasks ? [''] : []),
      ...summary.details.map((line) => this.inert(line)),
      `${verdict}${summary.counts && `: ${summary.counts}`}.`,
      ...summary.failures.flatMap((failure) => this.failureLines(failure)),
    ];
  }

  private failureLines({ title, lines, annotation }: Failure): string[] {
    const heading = this.options.colors.red(this.inert(title));
    if (this.service && annotation?.file) return [heading, this.service.annotation(annotation)];
    return [heading, ...lines.map((line) => this.inert(line))];
  }

  private publish(summary: Summary): string[] {
    if (!this.service) return [];
    const errors = [...this.shown].filter(([, { severity }]) => severity === 'error').map(([text]) => text);
    try {
      const command = this.service.publishSummary(markdownSummary(summary, errors));
      return command ? [command] : [];
    } catch (thrown) {
      return [this.inert(`The summary for the CI service could not be written: ${messageOf(thrown)}`)];
    }
  }
}
