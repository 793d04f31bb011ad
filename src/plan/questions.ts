import type { ProjectNode } from '../graph/model.js';
import { nodeId } from '../graph/node-id.js';
import type { Properties } from '../msbuild/model.js';
import type { Question, Task } from './task.js';

/** A node for a file that MSBuild is only handed, so that nothing need be known about it. */
export function bareNode(path: string, globals: Properties): ProjectNode {
  const id = nodeId(path, globals);
  return {
    kind: 'project',
    id,
    path,
    globals,
    common: false,
    frameworks: [],
    inner: [],
    preparesInner: false,
    references: [],
  };
}

/** Makes each question once, so that all who ask it share the answer. */
export class Questions {
  private readonly made = new Map<string, Task>();

  ask(question: Question, path: string, globals: Properties, targets: readonly string[] = [], optional = false): Task {
    const node = bareNode(path, globals);
    const id = `${node.id} ${question}${optional ? '?' : ''} ${targets.join(';').toLowerCase()}`;
    const task = this.made.get(id) ?? { id, node, verb: 'ask', question, targets, optional, acts: true, stages: [] };
    this.made.set(id, task);
    return task;
  }
}
