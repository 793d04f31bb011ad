import { basename, extname } from 'node:path';
import { isFalse } from '../graph/values.js';
import type { Task } from '../plan/task.js';
import type { Outcome } from '../schedule/events.js';
import type { TaskContext } from '../schedule/runner.js';
import type { Product } from './builder.js';
import type { TestRequest } from './tests/request.js';
import { runTests } from './tests/run-tests.js';

/** One built framework of one test project. */
export interface TestJob {
  readonly task: Task;
  /** The task that gave `product`: the build, or under `--no-build` a question. */
  readonly source: Task;
  readonly product: Product;
}

/** Runs a test project. The cache has one that wraps this, for users who reuse passed results. */
export interface Tester {
  test(job: TestJob, context: TaskContext): Promise<Outcome>;
}

type Surroundings = Omit<TestRequest, 'project' | 'globals' | 'properties' | 'resultsName' | 'resultsFiles'>;

export class RunnerTester implements Tester {
  private readonly names = new Set<string>();
  private readonly resultsFiles = new Set<string>();
  /** The last run of each project whose frameworks take turns. */
  private readonly turns = new Map<string, Promise<unknown>>();
  private surroundings?: Surroundings;

  /** `prepare` is called before the first test project runs. */
  constructor(private readonly prepare: () => Surroundings) {}

  test(job: TestJob, context: TaskContext): Promise<Outcome> {
    const { TestTfmsInParallel, BuildInParallel = '' } = job.product.properties;
    if (!isFalse(TestTfmsInParallel || BuildInParallel)) return this.run(job, context);
    const project = job.task.node.path;
    const outcome = Promise.allSettled([this.turns.get(project)]).then(() => this.run(job, context));
    this.turns.set(project, outcome);
    return outcome;
  }

  private async run({ task, product: { properties } }: TestJob, context: TaskContext): Promise<Outcome> {
    this.surroundings ??= this.prepare();
    const project = task.node.path;
    const request = {
      ...this.surroundings,
      project,
      globals: task.node.globals,
      properties,
      resultsFiles: this.resultsFiles,
      resultsName: this.nameFor(project, properties.TargetFramework),
    };
    const reason = 'tests always run';
    const { passed, tests, diagnostics } = await context.work(reason, () => runTests(request, context.signal));
    if (!passed && context.signal.aborted)
      return { status: 'blocked', reason: 'the run was cancelled', diagnostics: [] };
    return { status: passed ? 'ran' : 'failed', reason, diagnostics, tests };
  }

  private nameFor(project: string, framework = ''): string {
    const stem = `${basename(project, extname(project))}_${framework}`.replace(/[^\p{L}\p{N}._-]/gu, '_');
    let name = stem;
    for (let count = 2; this.names.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    this.names.add(name.toLowerCase());
    return name;
  }
}
