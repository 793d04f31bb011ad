import { MAKING_VERBS, type Task } from '../plan/task.js';
import type { Job } from './builder.js';
import { HOOKED_TARGETS, TEST_PROPERTIES } from './tests/request.js';
import type { Order } from './worker/protocol.js';

/**
 * What the SDK asks of every reference. They are answered right after the build, by the project as the build left it,
 * so that no dependant has to evaluate it again.
 */
export const OFFERED = [
  'GetTargetFrameworks',
  'GetTargetPath',
  'GetNativeManifest',
  'GetCopyToOutputDirectoryItems',
  'GetStaticWebAssetsProjectConfiguration',
  // Microsoft.NET.Test.Sdk asks for this, for code coverage.
  'InitializeSourceRootMappedPaths',
];

/** The properties that say where a project's outputs go. */
const PLACES = [
  'OutDir',
  'OutputPath',
  'BaseOutputPath',
  'IntermediateOutputPath',
  'BaseIntermediateOutputPath',
  'MSBuildProjectExtensionsPath',
  'PublishDir',
  'PackageOutputPath',
];

/** What is asked of a project for its later phases. */
const FACTS = {
  probe: ['Test'],
  hooked: HOOKED_TARGETS,
  properties: [...PLACES, ...TEST_PROPERTIES, 'IsPackable', 'IsPublishable', 'NoBuild'],
};

/** The SDK reads only the start of these before it trusts them, so a killed build can leave one that never heals. */
const TRUSTED_BLINDLY = ['ProjectAssetsCacheFile', 'TargetRefPath'];

/** What the worker is told to do for a job. */
export function orderFor({ task, force }: Job): Order {
  const { node, targets, optional } = task;
  const order = { path: node.path, globals: node.globals, properties: PLACES };
  if (task.question) return { ...order, ...questionOrder(task) };
  const run = { ...order, targets, optional, intercept: true, force };
  if (node.kind === 'traversal') return { ...run, keep: 'always', solution: node.solution };
  // After Clean, or a target of the user's, a build must start from a project in which nothing has run yet.
  if (!MAKING_VERBS.includes(task.verb)) return { ...run, keep: 'nothing' };
  if (task.verb !== 'build') return { ...run, keep: 'build' };
  const offer = offersAnswers(task) ? OFFERED : [];
  const discard = offer.length ? TRUSTED_BLINDLY : undefined;
  return { ...run, keep: 'build', discard, offer, ...FACTS, uses: offer.length > 0 };
}

/** An outer build would have to evaluate every inner one in order to answer, so it is asked only when needed. */
export function offersAnswers({ node, targets }: Task): boolean {
  return node.kind === 'project' && node.common && !node.inner.length && !targets.length;
}

function questionOrder({ question, targets, optional }: Task): Omit<Order, 'path' | 'globals'> {
  switch (question) {
    case 'properties':
      return { keep: 'question', ...FACTS };
    case 'description':
      return { keep: 'nothing', describe: true };
    case 'restore':
      return { keep: 'nothing', restoring: true, targets, optional };
    default:
      return { keep: 'question', intercept: true, targets, optional };
  }
}
