import { InputError } from '../../diagnostics/diagnostic.js';
import { test } from '../conditions/evaluate.js';
import { escape } from '../escaping.js';
import { expand } from '../expressions/expand.js';
import { findItemLists } from '../expressions/item-lists.js';
import type { Host, Scope } from '../expressions/scope.js';
import { Fault } from '../faults.js';
import { includedItems } from '../items/include.js';
import { NO_METADATA, type ProjectItem } from '../items/item.js';
import { decorator } from '../items/metadata.js';
import type { ItemPass } from '../items/pass.js';
import { LIMITS } from '../limits.js';
import type { ReturnedItem } from '../model.js';
import type { PropertyPass } from '../properties/pass.js';
import type { PropertyStore } from '../properties/store.js';
import type { ItemElement, TargetElement } from '../syntax/statements.js';
import { attempt, known, unknown } from '../unknown.js';
import type { XmlAttribute, XmlElement } from '../xml/tree.js';
import type { DefinedTarget } from './definitions.js';

const PLAIN_ATTRIBUTES = /^(?!(Exclude|Keep(Metadata|Duplicates)|RemoveMetadata|Remove|Update)$)/;

/** Runs targets that only set properties and add items, which is all that a ShouldSkipProject rule usually does. */
export class TargetRun {
  private readonly store: PropertyStore;
  private readonly scope: Omit<Scope, 'site'>;
  private readonly added = new Map<string, readonly ProjectItem[]>();
  private readonly finished = new Set<string>();
  private readonly running = new Set<string>();

  constructor(
    private readonly propertyPass: PropertyPass,
    private readonly itemPass: ItemPass,
    private readonly targets: ReadonlyMap<string, DefinedTarget>,
  ) {
    const { path, projectFolder, files, env } = propertyPass;
    this.store = propertyPass.store.fork();
    const read: Host['read'] = (key, scope) => propertyPass.read(key, scope, this.store);
    const host: Host = { path, projectFolder, files, env, read, defer: unknown };
    this.scope = { host, items: (type) => this.added.get(type) ?? itemPass.items(type) };
  }

  /** Throws `UnknownValue` for all that is not plain. That includes failures, for MSBuild to put in its own words. */
  result(name: string): ReturnedItem[] {
    try {
      for (const initial of this.propertyPass.initialTargets) this.run(initial);
      const returned = this.run(name);
      return returned ?? known<never>(unknown(`the target ${name} is also an initial target or part of one`));
    } catch (thrown) {
      if (thrown instanceof InputError || thrown instanceof Fault) throw unknown(`the target ${name} fails`);
      throw thrown;
    }
  }

  /** Nothing for a target that has run before. */
  private run(name: string): ReturnedItem[] | undefined {
    const key = name.toLowerCase();
    const target = this.targets.get(key);
    if (this.finished.has(key)) return undefined;
    if (!target) throw unknown(`the target ${name} is not one of the repository's own`);
    if (this.running.has(key) || this.running.size > LIMITS.nesting)
      throw unknown(`the target ${name} depends on itself`);
    const { definition } = target;
    refuseBatching(definition.element, definition);
    this.running.add(key);
    const runs = known(test(definition.condition, this.scope));
    for (const dependency of runs ? target.names('DependsOnTargets', this.scope) : []) this.run(dependency);
    this.runHooks(key, 'beforeTargets');
    const returned = runs ? this.execute(definition) : [];
    this.running.delete(key);
    if (runs) this.finished.add(key);
    this.runHooks(key, 'afterTargets');
    return returned;
  }

  private runHooks(key: string, kind: 'beforeTargets' | 'afterTargets'): void {
    for (const hook of this.targets.values()) {
      if (hook[kind].some((name) => name.toLowerCase() === key)) this.run(hook.name);
    }
  }

  private execute({ name, element, steps }: TargetElement): ReturnedItem[] {
    if (element.attributeNode('Inputs') || element.attributeNode('Outputs'))
      throw unknown(`the target ${name} has outputs`);
    for (const step of steps) {
      if (step.kind === 'Task') throw unknown(`the target ${name} runs the task ${step.name}`);
      if (!known(test(step.condition, this.scope))) continue;
      if (step.kind !== 'PropertyGroup') {
        for (const item of step.items) this.add(item);
        continue;
      }
      for (const { key, value, site, condition } of step.properties) {
        if (!known(test(condition, this.scope))) continue;
        this.store.set(
          key,
          attempt(() => expand(value, { ...this.scope, site })),
        );
      }
    }
    const returns = element.attributeNode('Returns');
    return returns ? this.returned(element, returns) : [];
  }

  private add(item: ItemElement): void {
    const { type, action, element } = item;
    if (!known(test(item.condition, this.scope))) return;
    if (!action || !element.attributes.every(({ name }) => PLAIN_ATTRIBUTES.test(name))) {
      throw unknown(`a target changes @(${element.name}) in a way other than by adding to it`);
    }
    const scope = { ...this.scope, site: element };
    const decorate = decorator(item, true, scope);
    const added = includedItems(item, action, scope, this.itemPass.defaults(type)).map((plain) => decorate(plain));
    this.added.set(type, [...(this.scope.items?.(type) ?? []), ...added]);
  }

  /** MSBuild drops the repeats among what a target returns. */
  private returned(element: XmlElement, returns: XmlAttribute): ReturnedItem[] {
    if (element.attributeNode('KeepDuplicateOutputs')) throw unknown('a target keeps its duplicate outputs');
    const items = includedItems(
      { type: '', element, metadata: [] },
      returns,
      { ...this.scope, site: returns },
      NO_METADATA,
    );
    const results = items.map((item) => ({
      include: item.escaped,
      metadata: Object.fromEntries(item.metadataNames().map((name) => [name, escape(item.metadata(name))])),
    }));
    return [...new Map(results.map((result) => [JSON.stringify(result), result])).values()];
  }
}

/** A reference to metadata outside a transform makes MSBuild run an element once for each value. */
function refuseBatching(element: XmlElement, target: TargetElement): void {
  const texts = [
    ...element.attributes.map(({ value }) => value),
    ...element.nodes.flatMap((node) => ('kind' in node && node.kind !== 'comment' ? node.text : [])),
  ];
  for (const text of texts) {
    const lists = findItemLists(text);
    const isLoose = ({ index }: RegExpExecArray): boolean =>
      !lists.some(({ start, end }) => index > start && index < end);
    if ([...text.matchAll(/%\(/g)].some(isLoose)) throw unknown(`the target ${target.name} uses batching`);
  }
  for (const child of element.children) refuseBatching(child, target);
}
