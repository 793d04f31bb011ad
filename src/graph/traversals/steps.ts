import type { Item, Project } from '../../msbuild/model.js';
import { resolveFrom } from '../../msbuild/paths.js';
import type { OnError, Step, TraversalTarget } from '../model.js';
import { globalsFor, type Reference } from '../reference.js';
import { entries, isFalse, isTrue } from '../values.js';
import { type Hooks, traversalHooks } from './hooks.js';

/** A project or a traversal that a traversal lists. */
export interface Member extends Reference {
  /** Whether it is passed over if the file does not exist. */
  readonly optional: boolean;
}

/** A step as its file describes it, before the members are loaded. */
export interface WrittenStep extends Omit<Step, 'batches' | 'hooked'> {
  readonly batches: readonly { readonly members: readonly Member[]; readonly parallel: boolean }[];
  readonly hooks: Hooks;
}

const VARIANT_METADATA = ['SetConfiguration', 'SetPlatform', 'SetTargetFramework'];

/** The members as Build, and ShouldSkipProject, are called on them. */
export function traversalMembers(project: Project): Member[] {
  return project.items('ProjectReference').map((item) => memberOf(project, item, 'Build'));
}

/** What Microsoft.Build.Traversal does for one target, before any skip. */
export function traversalStep(project: Project, target: TraversalTarget): WrittenStep {
  const verb = target === 'VSTest' ? 'Test' : target;
  const first = firstSteps(project, target);
  return {
    first,
    batches: target === 'Rebuild' ? [] : batchesOf(project, target, verb),
    onError: onErrorOf(
      (verb === 'Build' ? '' : project.property(`${verb}ContinueOnError`)) || project.property('ContinueOnError'),
    ),
    stopOnFirstFailure: !isFalse(project.property('StopOnFirstFailure')),
    skipNonexistentTargets: isTrue(project.property('SkipNonexistentTargets')),
    hooks: traversalHooks(project, target, first),
  };
}

function firstSteps(project: Project, target: TraversalTarget): TraversalTarget[] {
  if (target === 'Build') return [];
  const steps = (['Clean', 'Build'] as const).filter((step) => step !== target);
  return entries(project.property(`${target}DependsOn`)).flatMap((name) =>
    steps.filter((step) => step.toLowerCase() === name.toLowerCase()),
  );
}

/** MSBuild calls the task once for each set of the metadata that it mentions, in the order of first appearance. */
function batchesOf(project: Project, target: TraversalTarget, verb: string): WrittenStep['batches'] {
  const mentioned = [verb, `${verb}InParallel`, 'BuildInParallel'];
  if (target !== 'Pack' && target !== 'Publish') mentioned.push(...VARIANT_METADATA);
  if (target === 'Build') mentioned.push('Targets');
  const byDefault = project.property(`${verb}InParallel`) || project.property('BuildInParallel');
  const buckets = new Map<string, { members: Member[]; parallel: boolean }>();
  for (const item of project.items('ProjectReference')) {
    if (isFalse(item.metadata(verb))) continue;
    const key = mentioned.map((name) => item.metadata(name).toLowerCase()).join('\0');
    const parallel = !isFalse(item.metadata(`${verb}InParallel`) || item.metadata('BuildInParallel') || byDefault);
    const bucket = buckets.get(key) ?? { members: [], parallel };
    buckets.set(key, bucket);
    bucket.members.push(memberOf(project, item, target));
  }
  return [...buckets.values()];
}

function memberOf(project: Project, item: Item, target: TraversalTarget): Member {
  return {
    path: resolveFrom(project.path, item.include),
    globals: globalsFor(item, project.globals, passedProperties(project, item, target), []),
    position: item.position,
    targets: target === 'Build' ? entries(item.metadata('Targets')) : [],
    optional: isTrue(project.property('SkipNonexistentProjects') || item.metadata('SkipNonexistentProjects')),
  };
}

function passedProperties(project: Project, item: Item, target: TraversalTarget): string {
  if (target === 'Pack') return '';
  if (target === 'Publish') return project.property('TraversalPublishGlobalProperties');
  return VARIANT_METADATA.map((name) => item.metadata(name)).join(';');
}

function onErrorOf(value: string): OnError {
  if (isTrue(value) || /^WarnAndContinue$/i.test(value)) return 'excuse';
  return /^ErrorAndContinue$/i.test(value) ? 'continue' : 'stop';
}
