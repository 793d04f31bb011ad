import { RUN } from '../diagnostics/codes/run.js';
import { InputError } from '../diagnostics/diagnostic.js';
import type { Oracle, Project, Properties, ReturnedItem } from '../msbuild/model.js';
import { Questions } from '../plan/questions.js';
import type { Task } from '../plan/task.js';
import type { Environment } from '../platform/environment.js';
import type { TaskContext } from '../schedule/runner.js';
import type { Builder, Contents } from './builder.js';
import { describedProject } from './described-project.js';

/** The graph is loaded before anything is scheduled, so only the pool bounds these questions, and they need no task. */
const UNSCHEDULED: TaskContext = {
  signal: new AbortController().signal,
  work: (_reason, action) => action(),
  need: () => Promise.resolve([]),
  verdictOf: () => undefined,
};

/** Asks MSBuild through a builder, which may have the answer from an earlier command. */
export class BuilderOracle implements Oracle {
  private readonly questions = new Questions();
  private readonly answers = new Map<Task, Promise<Contents>>();

  constructor(
    private readonly builder: Builder,
    private readonly env: Environment,
  ) {}

  async evaluate(path: string, globals: Properties): Promise<Project> {
    const { description } = await this.ask(this.questions.ask('description', path, globals));
    if (!description) throw unanswered(path);
    return describedProject(path, globals, description, this.env);
  }

  async runTarget(path: string, globals: Properties, target: string): Promise<readonly ReturnedItem[]> {
    const { answers } = await this.ask(this.questions.ask('answer', path, globals, [target], true));
    return Object.values(answers).flat();
  }

  private ask(task: Task): Promise<Contents> {
    let answer = this.answers.get(task);
    if (!answer) this.answers.set(task, (answer = this.fetch(task)));
    return answer;
  }

  private async fetch(task: Task): Promise<Contents> {
    const { outcome, product } = await this.builder.build({ task }, UNSCHEDULED);
    if (product) return product.contents();
    const fault = outcome.diagnostics.find(({ severity }) => severity === 'error');
    if (!fault) throw unanswered(task.node.path);
    const { code, message, file = task.node.path, line, column } = fault;
    const remedy = 'traverse needs MSBuild to read this project; mend that, or leave the project out of the traversal.';
    throw new InputError(RUN.questionFailed, `${code ? `${code}: ` : ''}${message.trim()} ${remedy}`, {
      file,
      line,
      column,
    });
  }
}

function unanswered(file: string): InputError {
  return new InputError(RUN.questionFailed, 'MSBuild could not read this project. Try `dotnet msbuild` on it.', {
    file,
  });
}
