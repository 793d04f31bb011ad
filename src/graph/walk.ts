import { GRAPH } from '../diagnostics/codes/graph.js';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import type { Expander, Visit } from './expansion.js';
import type { Node } from './model.js';
import { Pending } from './pending.js';

export interface Walk {
  readonly nodes: ReadonlySet<Node>;
  /** The keys of the visits that were made. */
  readonly visited: Iterable<string>;
  /** Missing projects, cycles and warnings, each once. */
  readonly problems: readonly Diagnostic[];
}

interface Frame {
  readonly visit: Visit;
  readonly next: readonly Visit[];
  taken: number;
}

const DONE = -1;

function visitKey({ node, target }: Visit): string {
  return target === 'Build' ? node.id : `${target} ${node.id}`;
}

/**
 * Loads all that `start` reaches, but for the visits in `loaded`. It carries on past a node that waits for MSBuild, so
 * the `Pending` that it throws at the end holds every question that can be asked so far.
 */
export function walk(expander: Expander, start: Visit, loaded: ReadonlySet<string>, cwd: string): Walk {
  const nodes = new Set<Node>();
  const problems = new Map<string, Diagnostic>();
  const answers = new Set<Promise<unknown>>();
  /** For a visit that is under way, its place in `stack`. */
  const depths = new Map<string, number>();
  const stack: Frame[] = [];
  const report = (problem: Diagnostic): void => {
    problems.set([problem.file, problem.line, problem.message].join('\0'), problem);
  };
  const enter = (visit: Visit): void => {
    const key = visitKey(visit);
    const depth = loaded.has(key) ? DONE : depths.get(key);
    if (depth !== undefined) return depth === DONE ? undefined : report(cycle(stack.slice(depth), visit, cwd));
    depths.set(key, DONE);
    nodes.add(visit.node);
    try {
      const expansion = expander.expand(visit);
      expansion.problems.forEach(report);
      depths.set(key, stack.push({ visit, next: expansion.next, taken: 0 }) - 1);
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      for (const answer of thrown.answers) answers.add(answer);
    }
  };

  const commands = expander.commands.itemsRead;
  enter(start);
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    const visit = frame.next[frame.taken++];
    if (visit) enter(visit);
    else {
      stack.pop();
      depths.set(visitKey(frame.visit), DONE);
    }
  }
  // A command that turned up on the way may have to run before a project that was already passed.
  if (answers.size || expander.commands.itemsRead > commands) throw new Pending([...answers]);
  return { nodes, visited: depths.keys(), problems: [...problems.values()] };
}

function cycle(frames: readonly Frame[], closing: Visit, cwd: string): Diagnostic {
  const edges = frames.flatMap(({ visit: from }, index) => {
    const { node, position } = frames[index + 1]?.visit ?? closing;
    if (!position) return [];
    const place = displayPath(position.file, cwd) + (position.line ? `(${position.line},${position.column ?? 1})` : '');
    return `\n  ${place}: ${displayPath(from.node.path, cwd)} -> ${displayPath(node.path, cwd)}`;
  });
  const message = `These references form a cycle. Remove one of them:${edges.join('')}`;
  return error(GRAPH.cycle, message, closing.position ?? { file: closing.node.path });
}
