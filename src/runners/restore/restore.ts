import { existsSync } from 'node:fs';
import type { Node } from '../../graph/model.js';
import { postOrder, successorsOf } from '../../graph/order.js';
import { isTrue } from '../../graph/values.js';
import type { Project, Properties } from '../../msbuild/model.js';
import type { Task } from '../../plan/task.js';
import type { Outcome } from '../../schedule/events.js';
import { stoppedBy } from '../../schedule/outcomes.js';
import type { TaskContext } from '../../schedule/runner.js';
import type { Catalogue } from '../catalogue.js';
import type { NuGetRestorer, Restorer } from './nuget.js';
import { type Spec, SPEC_TARGETS, specOf } from './specs.js';

/** What `dotnet restore` sets. A real session id only keeps apart evaluations that are apart here anyway. */
const RESTORING: Properties = {
  MSBuildIsRestoring: 'True',
  MSBuildRestoreSessionId: '00000000-0000-0000-0000-000000000001',
  EnableDefaultCompileItems: 'false',
  EnableDefaultEmbeddedResourceItems: 'false',
  EnableDefaultNoneItems: 'false',
};

/** NuGet takes these from the entry, for the restore as a whole, and not from each project. */
const FORCING = ['RestoreForce', 'RestoreForceEvaluate'];
const SWITCHES = [
  ...FORCING,
  'RestoreDisableParallel',
  'RestoreIgnoreFailedSources',
  'RestoreNoCache',
  'RestoreNoHttpCache',
  'RestorePackagesConfig',
];

/** What a solution passes to its projects' builds, and not to their restore. */
const BUILD_ONLY = /^(TargetFramework|CurrentSolutionConfigurationContents|BuildingSolutionFile)$/i;

export interface RestoreOptions {
  /** The selection and all that it needs. */
  readonly nodes: readonly Node[];
  /** `-restoreProperty`. */
  readonly globals?: Properties;
  readonly dryRun: boolean;
}

/** The one restore of a run. The projects are described in parallel, and then restored together. */
export class Restore {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly nuget: NuGetRestorer,
    private readonly restorer: Restorer,
    private readonly options: RestoreOptions,
  ) {}

  async run(task: Task, context: TaskContext): Promise<Outcome> {
    const globals = { ...task.node.globals, ...this.options.globals, ...RESTORING };
    const wouldRun = (reason: string): Outcome => ({ status: 'ran', reason, diagnostics: [] });
    if (await this.catalogue.loader.read(task.node, takesPartInRestore)) {
      if (this.options.dryRun) return wouldRun('targets of the entry take part in the restore');
      return this.nuget.restoreThroughEntry(task, globals, context);
    }
    const specs = new Map<string, Spec>();
    const shared = { ...globals, ExcludeRestorePackageImports: 'true' };
    const asked = this.firstQuestions(task.node, shared);
    for (let round = [...asked.values()]; round.length;) {
      const verdicts = await context.need(round);
      const stopped = stoppedBy(verdicts);
      if (stopped) return stopped;
      const unanswered = round.findIndex((question) => !this.catalogue.products.has(question));
      if (unanswered >= 0) return wouldRun(verdicts[unanswered]?.outcome?.reason ?? '');
      round = round.flatMap((question) => this.takeIn(question, specs, asked, shared));
    }
    if (!specs.size) return { status: 'up-to-date', reason: 'there is nothing to restore', diagnostics: [] };
    const switches = await this.catalogue.loader.read(task.node, (entry) => switchesOf(entry, globals));
    const forced = FORCING.some((name) => isTrue(switches[name]));
    const wanted = [...specs.values()];
    return this.restorer.restore(
      { task, specs, wanted, globals: { ...globals, ...switches }, forced, reason: 'it was asked for' },
      context,
    );
  }

  private firstQuestions(entry: Node, shared: Properties): Map<string, Task> {
    const solution = entry.kind === 'traversal' && entry.solution;
    const questions = new Map<string, Task>();
    const { nodes } = this.options;
    const listed = nodes
      .flatMap((node) => (node.kind === 'project' ? node.references : []))
      .filter(({ to }) => to.kind === 'traversal');
    // A project asks a traversal that it references for its files, and the SDK cannot answer without a restore.
    const referenced = new Set(
      postOrder(
        listed.map(({ to }) => to),
        successorsOf,
      ),
    );
    for (const node of nodes) {
      if (questions.has(node.path) || !isRestored(node, referenced.has(node))) continue;
      const own = solution ? Object.entries(node.globals).filter(([name]) => !BUILD_ONLY.test(name)) : [];
      questions.set(
        node.path,
        this.question(node.path, own.length ? { ...shared, ...Object.fromEntries(own) } : shared),
      );
    }
    return questions;
  }

  /** Gives the questions about references that the graph lacks, such as those of frameworks that are not built. */
  private takeIn(question: Task, specs: Map<string, Spec>, asked: Map<string, Task>, shared: Properties): Task[] {
    const product = this.catalogue.products.get(question);
    const spec = product && specOf(question, product);
    if (!spec) return [];
    specs.set(spec.path, spec);
    const unknown = spec.references.filter((path) => !asked.has(path) && existsSync(path));
    return unknown.map((path) => {
      const next = this.question(path, shared);
      asked.set(path, next);
      return next;
    });
  }

  private question(path: string, globals: Properties): Task {
    return this.catalogue.questions.ask('restore', path, globals, SPEC_TARGETS, true);
  }
}

function isRestored(node: Node, referenced: boolean): boolean {
  if (node.kind !== 'traversal') return node.kind === 'project' && node.common;
  return !node.solution && (referenced || (node.hasPackages && [...node.steps.values()].some((step) => step.hooked)));
}

function switchesOf(entry: Project, globals: Properties): Properties {
  const given = new Map(Object.entries(globals).map(([name, value]) => [name.toLowerCase(), value]));
  const values = SWITCHES.map((name) => [name, given.get(name.toLowerCase()) ?? entry.property(name)] as const);
  return Object.fromEntries(values.filter(([, value]) => value));
}

function takesPartInRestore(entry: Project): boolean {
  return [...entry.targets.values()].some(({ name, beforeTargets, afterTargets }) =>
    [name, ...beforeTargets, ...afterTargets].some((target) => /^(Restore|_GenerateRestoreGraph)$/i.test(target)),
  );
}
