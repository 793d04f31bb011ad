import { InputError } from '../diagnostics/diagnostic.js';
import { changeGlobals } from '../graph/globals.js';
import type { GraphLoader } from '../graph/loader.js';
import { nodeId } from '../graph/node-id.js';
import type { Properties } from '../msbuild/model.js';
import { type Planner, traversalTargetOf } from '../plan/planner.js';
import type { Questions } from '../plan/questions.js';
import type { Task } from '../plan/task.js';
import type { Product } from './builder.js';
import type { Callee } from './worker/protocol.js';

/** The tasks of one run and their products, found by what MSBuild knows them by: a file and its global properties. */
export class Catalogue {
  readonly products = new Map<Task, Product>();

  constructor(
    readonly planner: Planner,
    readonly questions: Questions,
    readonly loader: GraphLoader,
  ) {}

  planned(path: string, globals: Properties, targets: readonly string[]): Task | undefined {
    return this.planner.find(nodeId(path, globals), targets);
  }

  /** The task for these targets. If the plan lacks it, it is added. Nothing where the graph cannot hold the project. */
  async taskFor(
    path: string,
    globals: Properties,
    targets: readonly string[],
    optional: boolean,
  ): Promise<Task | undefined> {
    const planned = this.planned(path, globals, targets);
    if (planned) return planned;
    const node = await unlessRefused(this.loader.node(path, globals, traversalTargetOf(targets)));
    return node && this.planner.task(node, targets, optional);
  }
}

/** MSBuild is left to build such a project, and to say what is wrong with it. */
export function unlessRefused<T>(loading: Promise<T>): Promise<T | undefined> {
  return loading.catch((thrown: unknown) => {
    if (thrown instanceof InputError) return undefined;
    throw thrown;
  });
}

/** The global properties of a callee. They are the caller's own object where nothing differs. */
export function globalsOf({ set, unset }: Callee, caller: Properties): Properties {
  return unset.length || Object.keys(set).length ? changeGlobals(changeGlobals(caller, {}, unset), set) : caller;
}

/** The inverse of {@link globalsOf}. */
export function calleeOf({ path, globals }: Task['node'], caller: Properties): Callee {
  const set = Object.fromEntries(Object.entries(globals).filter(([name, value]) => caller[name] !== value));
  return { path, set, unset: Object.keys(caller).filter((name) => !(name in globals)) };
}
