import type { Position } from '../diagnostics/diagnostic.js';
import type { AutomaticParsing } from './automatic-parsing.js';
import { type Comparison, comparisonsIn } from './comparisons.js';
import { unescape } from './escaping.js';
import type { Footprint } from './files.js';
import type { IncludePattern } from './items/include.js';
import { ItemPass } from './items/pass.js';
import { Reach } from './items/reach.js';
import { keyOf } from './letter-case.js';
import type { Item, Project, Properties, ReturnedItem } from './model.js';
import type { EarlyRead, PropertyPass } from './properties/pass.js';
import { type DefinedTarget, targetsInForce } from './targets/definitions.js';
import { TargetRun } from './targets/run.js';
import { known } from './unknown.js';
import type { XmlElement } from './xml/tree.js';

/** A project as the TypeScript evaluator sees it. Items and targets are worked out when they are first read. */
export class EvaluatedProject implements Project {
  private readonly itemPass: ItemPass;
  private definedTargets: ReadonlyMap<string, DefinedTarget> | undefined;
  private reach: Reach | undefined;

  constructor(
    private readonly propertyPass: PropertyPass,
    readonly path: string,
    readonly globals: Properties,
    /** Of the project's own file. */
    readonly root: XmlElement,
  ) {
    this.itemPass = new ItemPass(propertyPass.itemSteps, propertyPass);
  }

  get sdks(): readonly string[] {
    return this.propertyPass.sdks.names;
  }

  get imports(): readonly string[] {
    return this.propertyPass.imports;
  }

  get initialTargets(): readonly string[] {
    return this.propertyPass.initialTargets;
  }

  get defaultTargets(): readonly string[] {
    return this.propertyPass.defaultTargets;
  }

  get targets(): ReadonlyMap<string, DefinedTarget> {
    const host = this.propertyPass;
    return (this.definedTargets ??= targetsInForce(host.targetSteps, {
      host,
      items: (type) => this.itemPass.items(type),
    }));
  }

  get earlyReads(): readonly EarlyRead[] {
    return this.propertyPass.earlyReads;
  }

  /** What a real build needs in order to see the same values, if the project read a part of its framework early. */
  get automaticParsing(): AutomaticParsing | undefined {
    return this.propertyPass.automaticParsing;
  }

  property(name: string): string {
    return unescape(this.propertyPass.store.get(keyOf(name)));
  }

  /** May also throw an `InputError`, since items are evaluated late. */
  items(type: string): readonly Item[] {
    return this.itemPass.items(keyOf(type));
  }

  /** Of the last assignment in the repository's files. */
  positionOf(property: string): Position | undefined {
    return this.propertyPass.store.siteOf(keyOf(property))?.position;
  }

  /** Raises every error that MSBuild's evaluation would. Throws `UnknownValue` where only MSBuild can tell. */
  validate(): void {
    known(this.itemPass.evaluateAll() ?? this.propertyPass.deferred);
  }

  /** What a target returns; nothing where the repository's files lack it. Throws `UnknownValue` unless it is plain. */
  runTarget(name: string): ReturnedItem[] {
    return this.targets.has(keyOf(name))
      ? new TargetRun(this.propertyPass, this.itemPass, this.targets).result(name)
      : [];
  }

  /** As far as the project has been read: the conditions of items count once their type has been asked for. */
  footprint(): Footprint {
    return this.propertyPass.files.footprint();
  }

  /** The lower-case types whose items would name a file if it existed, and those of which that cannot be known. */
  typesThatMayHold(path: string): ReadonlySet<string> {
    return (this.reach ??= new Reach(this.itemPass, this.propertyPass)).holders(path);
  }

  /** The parts with wildcards among the Include attributes of a type. */
  patterns(type: string): readonly IncludePattern[] {
    return this.itemPass.patterns(keyOf(type));
  }

  /** In the conditions of the project's own file. */
  comparisons(): Comparison[] {
    return comparisonsIn(this.root);
  }
}
