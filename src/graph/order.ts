import type { Edge, Node, TraversalNode } from './model.js';

/** All that the roots reach and is not yet `seen`, each after what it reaches. An edge that closes a cycle is passed over. */
export function postOrder<T>(roots: Iterable<T>, next: (value: T) => Iterable<T>, seen = new Set<T>()): T[] {
  const order: T[] = [];
  const path: T[] = [];
  const open = [roots[Symbol.iterator]()];
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const step = top.next();
    if (step.done) {
      open.pop();
      if (path.length) order.push(path.pop() as T);
    } else if (!seen.has(step.value)) {
      seen.add(step.value);
      path.push(step.value);
      open.push(next(step.value)[Symbol.iterator]());
    }
  }
  return order;
}

/** What a traversal lists, over the steps that are loaded. */
export function membersOf(traversal: TraversalNode): Edge[] {
  return [...traversal.steps.values()].flatMap((step) => step.batches.flatMap((batch) => batch.edges));
}

/** The nodes that this one has an edge to. */
export function successorsOf(node: Node): Node[] {
  const direct = (node.kind === 'traversal' ? membersOf(node) : node.references).map((edge) => edge.to);
  return node.kind === 'project' && node.inner.length ? [...node.inner, ...direct] : direct;
}
