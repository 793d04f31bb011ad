import { RUN } from '../diagnostics/codes/run.js';
import { error, InputError, messageOf } from '../diagnostics/diagnostic.js';
import type { ProjectNode } from '../graph/model.js';
import { isFalse, isTrue } from '../graph/values.js';
import { traversalTargetOf } from '../plan/planner.js';
import { type Task, tasksOf } from '../plan/task.js';
import { errorCode } from '../platform/platform.js';
import { remedyFor } from '../platform/refusals.js';
import type { Outcome } from '../schedule/events.js';
import { blockedBy, failed, skipped, stoppedBy } from '../schedule/outcomes.js';
import { type Runner, type TaskContext, WouldDeadlock } from '../schedule/runner.js';
import type { Builder, Job, Need, Product } from './builder.js';
import type { Catalogue } from './catalogue.js';
import type { Restore } from './restore/restore.js';
import type { Tester } from './testing.js';
import { isTestProject } from './tests/run-tests.js';

/** Targets that read nothing but the evaluated project, so their answers need not wait for its build. */
const EVALUATION_ONLY = /^(GetTargetFrameworks\w*|GetTargetPath)$/;

export interface Services {
  readonly catalogue: Catalogue;
  readonly builder: Builder;
  readonly restore: Restore;
  readonly tester: Tester;
}

export interface DispatchOptions {
  /** False under `--no-build`. */
  readonly build: boolean;
  readonly keepGoing: boolean;
}

/** Decides what each task takes: a restore, a test runner or a builder, and which other tasks first. */
export class Dispatcher implements Runner {
  /** The last task to run each hooked traversal. */
  private readonly hooked = new Map<string, Task>();

  constructor(
    private readonly services: Services,
    private readonly options: DispatchOptions,
  ) {}

  /** Variants of a project that build the same framework may share their obj folder. */
  lockOf({ node, verb, question }: Task): string | undefined {
    if (node.kind === 'traversal' || verb === 'restore' || (question && question !== 'answer')) return undefined;
    // A question's node was never evaluated, so it does not know its framework.
    const known = this.services.catalogue.planner.find(node.id)?.node ?? node;
    return `${node.path} ${(known.kind === 'project' ? known.framework : undefined) ?? node.globals.TargetFramework ?? ''}`;
  }

  async run(task: Task, context: TaskContext): Promise<Outcome> {
    try {
      return await this.dispatch(task, context);
    } catch (thrown) {
      if (thrown instanceof InputError) return failed('it could not start', [thrown.diagnostic]);
      if (!errorCode(thrown)?.match(/^E[A-Z]+$/)) throw thrown;
      const message = `${messageOf(thrown)}. ${remedyFor(thrown) ?? 'Check the permissions there, and build again.'}`;
      return failed('a file could not be read or written', [error(RUN.fileFault, message, { file: task.node.path })]);
    }
  }

  private async dispatch(task: Task, context: TaskContext): Promise<Outcome> {
    const { node, verb } = task;
    if (verb === 'restore' && !task.targets.length) return this.services.restore.run(task, context);
    if (task.question) return this.answer(task, context);
    if (node.kind === 'traversal') return this.traverse(task, context);
    const failure = verb === 'build' || verb === 'clean' ? undefined : this.buildFailure(task, context);
    if (failure) return failure;
    if (node.kind === 'command') return this.command(task, context);
    if (node.common && verb === 'test') return this.test(task, node, context);
    if (node.common && (verb === 'pack' || verb === 'publish')) return this.ship(task, node, context);
    return this.build({ task }, context);
  }

  private async build(job: Job, context: TaskContext): Promise<Outcome> {
    const { outcome, product } = await this.services.builder.build(job, context);
    if (product) this.services.catalogue.products.set(job.task, product);
    return outcome;
  }

  /** A later phase gets this far past a failed build only where ContinueOnError or `--keep-going` lets it. */
  private buildFailure({ node }: Task, context: TaskContext): Outcome | undefined {
    const build = this.services.catalogue.planner.find(node.id);
    const failure = build && context.verdictOf(build)?.failure;
    const script = node.kind === 'project' && !node.common;
    return failure && (!script || this.options.keepGoing) ? blockedBy(failure) : undefined;
  }

  /** One worker runs all targets of a traversal, one after another, so that each of its hooks runs once. */
  private async traverse(task: Task, context: TaskContext): Promise<Outcome> {
    const previous = this.hooked.get(task.node.id);
    this.hooked.set(task.node.id, task);
    if (previous) await unlessCircular(context, previous);
    return this.build({ task, sticky: true }, context);
  }

  /** What a project says once it is built may come from the files that the build wrote. */
  private async answer(task: Task, context: TaskContext): Promise<Outcome> {
    const afterBuild = task.question === 'answer' && !task.targets.every((target) => EVALUATION_ONLY.test(target));
    const build = afterBuild ? this.services.catalogue.planner.find(task.node.id) : undefined;
    if (!build?.acts || !(await unlessCircular(context, build))) return this.build({ task }, context);
    return this.afterBuild(task, build, context);
  }

  private async afterBuild(task: Task, build: Task, context: TaskContext): Promise<Outcome> {
    const stopped = stoppedBy(await context.need([build]));
    return stopped ?? this.build({ task, after: [{ task: build, depth: 'outputs' }] }, context);
  }

  private command(task: Task, context: TaskContext): Promise<Outcome> | Outcome {
    const target = traversalTargetOf(task.targets);
    if (task.node.kind !== 'command' || !target || !task.node.commands[target])
      return skipped('it has no command for this');
    const after = tasksOf(task.stages).map((earlier): Need => ({ task: earlier, depth: 'whole' }));
    return this.build({ task, after }, context);
  }

  /** Pack and Publish build the project first, unless it is not to be shipped. A package may be what says so. */
  private async ship(task: Task, node: ProjectNode, context: TaskContext): Promise<Outcome> {
    const facts = await this.factsOf(node, context);
    if ('status' in facts) return facts;
    const { IsPackable, IsPublishable, NoBuild } = facts.product?.properties ?? {};
    const wanted = task.verb === 'pack' ? IsPackable : IsPublishable;
    if (isFalse(wanted)) {
      // The target runs all the same, since others may be hooked to it.
      const outcome = await this.build({ task, after: [] }, context);
      const passed = outcome.status !== 'failed' && outcome.status !== 'blocked';
      return passed ? { ...outcome, status: 'skipped', reason: `it is not ${task.verb}able` } : outcome;
    }
    if (isTrue(NoBuild) || !this.options.build) return this.build({ task }, context);
    return this.afterBuild(task, this.services.catalogue.planner.task(node, []), context);
  }

  private async test(task: Task, node: ProjectNode, context: TaskContext): Promise<Outcome> {
    const { planner } = this.services.catalogue;
    const testers: Task[] = [];
    for (const inner of node.inner) {
      const facts = await this.factsOf(inner, context);
      if ('status' in facts) return facts;
      if (isTestProject(facts.product?.properties ?? {})) testers.push(planner.task(inner, ['Test']));
    }
    if (testers.length) return stoppedBy(await context.need(testers)) ?? skipped('each framework is tested on its own');

    const facts = await this.factsOf(node, context);
    if ('status' in facts) return facts;
    const { product } = facts;
    if (!product) return { status: 'ran', reason: 'its build will tell whether it has tests', diagnostics: [] };
    if (!isTestProject(product.properties)) {
      return product.defined.includes('Test') ? this.build({ task }, context) : skipped('it is not a test project');
    }
    // A test project that its traversal does not build is built by the test run, as with dotnet.
    const source = this.options.build ? planner.task(node, []) : facts.source;
    const stopped = stoppedBy(await context.need([source]));
    return (
      stopped ??
      this.services.tester.test(
        { task, source, product: this.services.catalogue.products.get(source) ?? product },
        context,
      )
    );
  }

  /** A project's properties: from its build if that has run, and otherwise by asking. A dry run may get none. */
  private async factsOf(
    node: ProjectNode,
    context: TaskContext,
  ): Promise<{ source: Task; product?: Product } | Outcome> {
    const { planner, questions, products } = this.services.catalogue;
    const build = planner.find(node.id);
    const source = build && products.has(build) ? build : questions.ask('properties', node.path, node.globals);
    return stoppedBy(await context.need([source])) ?? { source, product: products.get(source) };
  }
}

/** Waits for a task, unless it waits for the caller. Says whether it did. */
async function unlessCircular(context: TaskContext, task: Task): Promise<boolean> {
  try {
    await context.need([task]);
    return true;
  } catch (thrown) {
    if (thrown instanceof WouldDeadlock) return false;
    throw thrown;
  }
}
