import { resolve } from 'node:path';
import type { CommandNode } from '../../graph/model.js';
import { traversalTargetOf } from '../../plan/planner.js';
import type { Task } from '../../plan/task.js';
import { digestOf } from '../digest.js';
import type { Inputs } from '../inputs/inputs.js';
import { type Input, moved, storedProduct, type TaskRecord } from '../record.js';
import { outputOf } from './outputs.js';

/** What the traversal file says of a command. It is part of the task's identity, so an edit to it is another task. */
export function declarationOf({ node, targets }: Task): string {
  if (node.kind !== 'command') return '';
  return digestOf([node.commands[traversalTargetOf(targets) ?? 'Build'], node.inputs, node.outputs]);
}

/** A command's inputs are declared, so they can be read before it runs. */
export function commandInputs({ path, inputs: patterns, outputs }: CommandNode, inputs: Inputs): Input[] {
  const detail = JSON.stringify([patterns, outputs]);
  const files = inputs.expand(path, detail).map((file) => inputs.read({ kind: 'file', name: resolve(path, file) }));
  return [inputs.read({ kind: 'glob', name: path, detail }), ...files];
}

export function commandRecord(
  node: CommandNode,
  before: readonly Input[],
  after: readonly Input[],
  reason: string,
  inputs: Inputs,
): TaskRecord {
  const steady = before.map((input) => {
    const now = inputs.reread(input);
    return now.value === input.value ? now : moved(input);
  });
  const outputs = inputs
    .expand(node.path, JSON.stringify([node.outputs]))
    .map((file) => outputOf(resolve(node.path, file), inputs));
  const declared = node.inputs.length > 0 && node.outputs.length > 0;
  return {
    inputs: [...steady, ...after],
    outputs,
    copies: [],
    targets: [],
    folders: [],
    warnings: [],
    product: storedProduct({ returned: [], defined: [], properties: {} }, { answers: {} }),
    surface: digestOf(outputs.map(({ hash }) => hash)),
    opaque: declared ? undefined : 'the command declares no Inputs and Outputs',
    reason,
  };
}
