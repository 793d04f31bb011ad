import { basename, extname } from 'node:path';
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

type Surroundings = Omit<TestRequest, 'project' | 'properties' | 'resultsName'>;

export class RunnerTester implements Tester {
  private readonly names = new Set<string>();

  private surroundings?: Surroundings;

  /** `prepare` is called before the first test project runs. */
  constructor(private readonly prepare: () => Surroundings) {}

  async test({ task, product: { properties } }: TestJob, context: TaskContext): Promise<Outcome> {
    this.surroundings ??= this.prepare();
    const project = task.node.path;
    const request = {
      ...this.surroundings,
      project,
      properties,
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
