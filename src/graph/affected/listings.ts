import { dirname, resolve } from 'node:path';
import { InputError } from '../../diagnostics/diagnostic.js';
import { Evaluator } from '../../msbuild/evaluator.js';
import { isSolution } from '../../msbuild/solutions/solution.js';
import { changeGlobals } from '../globals.js';
import type { Graph, Node, TraversalNode } from '../model.js';
import { nodeId } from '../node-id.js';
import { postOrder, successorsOf } from '../order.js';
import type { SelectionContext } from '../selection.js';
import type { Changes } from './changes.js';
import { type Change, type Difference, rootChange } from './git.js';
import { evaluationChanges } from './inputs.js';

/**
 * What a change of traversal files, solutions and their imports reaches: the nodes that the graph did not have before,
 * because they were not listed or had other properties. Adding a project to a list thus affects that project alone.
 */
export async function relisted(
  graph: Graph,
  changes: Changes,
  difference: Difference,
  context: SelectionContext,
): Promise<Map<Node, Change>> {
  const touched = new Map<TraversalNode, Change[]>();
  for (const node of graph.nodes) {
    if (node.kind !== 'traversal') continue;
    const found = await changesOf(node, changes, context);
    if (found.length) touched.set(node, found);
  }
  if (!touched.size) return new Map();
  const before = await variantsBefore(graph, new Set([...touched.values()].flat()), difference, context);
  const reached = new Map<Node, Change>();
  const seen = new Set<Node>();
  for (const [traversal, found] of touched) {
    const whole = !before || isOpaque(traversal, found, context);
    const cause = found.find(({ path }) => path === traversal.path) ?? found[0];
    for (const node of postOrder<Node>([traversal], successorsOf, whole ? new Set() : seen)) {
      if (cause && !reached.has(node) && (whole || !before.has(variantOf(node)))) reached.set(node, cause);
    }
  }
  return reached;
}

/** Whether the earlier graph cannot show what these changes did to the traversal's projects. */
function isOpaque(node: TraversalNode, found: readonly Change[], { loader }: SelectionContext): boolean {
  // MSBuild answers only for the files of today, and a folder is listed only as it is today.
  const listed = loader.evaluations.own(node.path, node.globals)?.footprint().listed ?? [];
  if (node.asked || found.some(({ path }) => listed.some((folder) => resolve(folder) === dirname(path)))) return true;
  // A target of the traversal can do anything to its projects.
  return found.some(({ path }) => path === node.path) && [...node.steps.values()].some(({ hooked }) => hooked);
}

async function changesOf(node: TraversalNode, changes: Changes, { loader }: SelectionContext): Promise<Change[]> {
  const own = loader.evaluations.own(node.path, node.globals);
  const found = evaluationChanges(own, await loader.project(node), changes);
  const filter = isSolution(node.path) ? changes.of(node.path) : undefined;
  // Central versions change what projects restore, not what is listed.
  return [...found, ...(filter ? [filter] : [])].filter(({ path }) => !/Directory\.Packages\.props$/i.test(path));
}

/** Nothing where the earlier graph cannot be loaded. */
async function variantsBefore(
  graph: Graph,
  changes: ReadonlySet<Change>,
  difference: Difference,
  { loader, env, cwd }: SelectionContext,
): Promise<Set<string> | undefined> {
  const overlay = new Map<string, Uint8Array | string | null>();
  for (const change of changes) {
    const { path, kind, folder } = change;
    if (folder || (kind === 'added' && path === graph.entry.path)) return undefined;
    overlay.set(path, kind === 'added' ? null : await difference.before(rootChange(change).path));
  }
  try {
    return new Set((await loader.reload(graph, new Evaluator({ env, cwd, overlay }))).nodes.map(variantOf));
  } catch (thrown) {
    if (thrown instanceof InputError) return undefined;
    throw thrown;
  }
}

/** A node's id without the list of projects that a solution passes, which differs whenever any project is added. */
function variantOf({ kind, id, path, globals }: Node): string {
  return kind === 'command' ? id : nodeId(path, changeGlobals(globals, {}, ['CurrentSolutionConfigurationContents']));
}
