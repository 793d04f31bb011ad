import { launchSettingsFiles, settingsOf } from '../runners/tests/launch.js';
import type { TestOptions } from '../runners/tests/request.js';
import type { Tester, TestJob } from '../runners/testing.js';
import type { Outcome } from '../schedule/events.js';
import type { TaskContext } from '../schedule/runner.js';
import { digestOf } from './digest.js';
import type { Memory, Policy } from './memory.js';

interface PassedTests {
  readonly key: string;
  readonly outcome: Outcome;
}

/** Tests may read anything, so a passed result stands only for users who ask for that. */
export class CachingTester implements Tester {
  constructor(
    private readonly inner: Tester,
    private readonly memory: Memory,
    private readonly policy: Policy & { readonly options: TestOptions },
  ) {}

  async test(job: TestJob, context: TaskContext): Promise<Outcome> {
    const { state } = this.memory;
    const key = this.keyOf(job);
    const passed = key && !this.policy.force ? (state.read(job.task.id) as PassedTests | undefined) : undefined;
    if (passed && passed.key === key)
      return { ...passed.outcome, status: 'up-to-date', reason: 'it passed, and nothing changed' };
    if (this.policy.dryRun) return { status: 'ran', reason: 'tests always run', diagnostics: [] };
    const outcome = await this.inner.test(job, context);
    if (key) state.write(job.task.id, outcome.status === 'ran' ? { key, outcome } : {});
    return outcome;
  }

  private keyOf({ source, product }: TestJob): string | undefined {
    const { options } = this.policy;
    if (!options.reusePassed || source.question) return undefined;
    const built = { project: source.node.path, properties: product.properties, options };
    const settings = [settingsOf(built), ...launchSettingsFiles(built)].map(
      (file) => file && this.memory.inputs.contentOf(file),
    );
    return digestOf([this.memory.ledger.valueOf({ task: source, depth: 'whole' }), options, settings]);
  }
}
