import { RUN } from '../diagnostics/codes/run.js';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import type { TraversalNode } from '../graph/model.js';
import { nodeId } from '../graph/node-id.js';
import { escape } from '../msbuild/escaping.js';
import type { Properties } from '../msbuild/model.js';
import { traversalTargetOf } from '../plan/planner.js';
import type { Task } from '../plan/task.js';
import { pathKey } from '../platform/paths.js';
import { type TaskContext, type Verdict, WouldDeadlock } from '../schedule/runner.js';
import type { Need } from './builder.js';
import { type Catalogue, globalsOf, unlessRefused } from './catalogue.js';
import { OFFERED, offersAnswers } from './orders.js';
import type { Call, Reply } from './worker/protocol.js';

const HERE: Reply = { here: true };
const NOTHING: Reply = { passed: true, answers: {} };

/** By MSBuild's conventions these only tell something about a project. */
export function onlyTell(targets: readonly string[]): boolean {
  return targets.length > 0 && targets.every((target) => /^(_|Get[A-Z])/.test(target));
}

/** Answers the calls of the MSBuild task that one running task makes. */
export class Calls {
  /** The tasks whose results were used. */
  readonly needs = new Map<Task, Need>();
  /** What the questions among them reported. */
  readonly diagnostics: Diagnostic[] = [];
  /** The first failure among them. */
  failure: Verdict['failure'];

  constructor(
    private readonly task: Task,
    private readonly context: TaskContext,
    private readonly catalogue: Catalogue,
  ) {}

  async answer(call: Call, park: () => void): Promise<Reply[]> {
    const routes = await Promise.all(
      call.projects.map((callee) => this.route(callee.path, globalsOf(callee, this.task.node.globals), call)),
    );
    const tasks = routes.filter((route) => 'id' in route);
    try {
      await this.context.need(tasks, park);
    } catch (thrown) {
      if (!(thrown instanceof WouldDeadlock)) throw thrown;
      this.diagnostics.push(this.cycle(thrown.needed));
      return routes.map(() => ({ passed: false, answers: {} }));
    }
    return routes.map((route) => ('id' in route ? this.replyFrom(route, call.targets) : route));
  }

  /** The task that gives the reply, or the reply itself. */
  private async route(path: string, globals: Properties, call: Call): Promise<Task | Reply> {
    const { node } = this.task;
    const { targets, optional } = call;
    const id = nodeId(path, globals);
    // A .metaproj exists only in the engine that runs its solution.
    if (id === node.id || path.endsWith('.metaproj')) return HERE;
    if (node.kind === 'traversal' && targets[0] === 'ShouldSkipProject') return skipReply(node, path);
    if (node.kind === 'traversal' && !onlyTell(targets)) return this.member(path, globals, call);

    const target = traversalTargetOf(targets);
    const planned = this.catalogue.planner.find(id, targets);
    if (planned) return planned;
    if (target && target !== 'VSTest') return (await this.catalogue.taskFor(path, globals, targets, optional)) ?? HERE;
    const build = this.catalogue.planner.find(id);
    if (pathKey(path) === pathKey(node.path)) return this.ownVariant(build);
    if (build && this.hasOffered(build, call)) return build;
    return this.catalogue.questions.ask('answer', path, globals, targets, optional);
  }

  /** What a traversal that MSBuild runs passes on is narrowed as the plan's own traversals are. */
  private async member(path: string, globals: Properties, { targets, optional }: Call): Promise<Task | Reply> {
    const { loader, planner } = this.catalogue;
    const loaded = await unlessRefused(
      loader.member(path, globals, traversalTargetOf(targets)).then((node) => ({ node })),
    );
    if (!loaded) return HERE;
    return loaded.node && planner.includes(loaded.node, targets)
      ? planner.task(loaded.node, targets, optional)
      : NOTHING;
  }

  /** As when an outer build packs: it asks each inner build for its files, and then depends on their contents. */
  private ownVariant(build: Task | undefined): Reply {
    if (build && !this.task.question && this.catalogue.products.has(build))
      this.needs.set(build, { task: build, depth: 'outputs' });
    return HERE;
  }

  private hasOffered(build: Task, { targets, optional }: Call): boolean {
    const product = this.catalogue.products.get(build);
    const answered = (target: string): boolean =>
      OFFERED.includes(target) && (optional || !!product?.defined.includes(target));
    return product !== undefined && offersAnswers(build) && targets.every(answered);
  }

  private replyFrom(task: Task, targets: readonly string[]): Reply {
    const { failure, outcome } = this.context.verdictOf(task) ?? {};
    if (task.question && !this.needs.has(task)) this.diagnostics.push(...(outcome?.diagnostics ?? []));
    if (!this.needs.has(task)) this.needs.set(task, { task, depth: 'surface' });
    if (failure) {
      if (!task.question || failure !== task) this.failure ??= failure;
      return { passed: false, answers: {} };
    }
    const product = this.catalogue.products.get(task);
    if (!product) return this.collected(task, targets);
    const wanted = new Set((targets.length ? targets : product.returned).map((target) => target.toLowerCase()));
    const answers = Object.entries(product.contents().answers).filter(([target]) => wanted.has(target.toLowerCase()));
    return { passed: true, answers: Object.fromEntries(answers) };
  }

  /** A traversal's Build returns what the builds of its members return. */
  private collected(traversal: Task, targets: readonly string[]): Reply {
    if (traversal.verb !== 'build') return NOTHING;
    const members = traversal.stages.flatMap((stage) => stage.tasks);
    const items = members.flatMap((member) => {
      const reply = this.replyFrom(member, []);
      return 'answers' in reply ? Object.values(reply.answers).flat() : [];
    });
    return { passed: true, answers: { [targets[0] ?? 'Build']: items } };
  }

  private cycle(needed: Task): Diagnostic {
    const message = `A target of this project builds ${displayPath(needed.node.path)}, which needs this project first. Remove that call, or the reference.`;
    return error(RUN.runtimeCycle, message, { file: this.task.node.path });
  }
}

/** The rules were asked when the graph was loaded. */
function skipReply(traversal: TraversalNode, path: string): Reply {
  const skips = traversal.skipped.filter((skip) => pathKey(skip.path) === pathKey(path));
  const items = skips.map((skip) => ({ include: escape(skip.path), metadata: { Message: escape(skip.reason) } }));
  return { passed: true, answers: { ShouldSkipProject: items } };
}
