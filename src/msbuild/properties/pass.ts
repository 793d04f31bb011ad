import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { InputError, type Position } from '../../diagnostics/diagnostic.js';
import { addNew } from '../../platform/collections.js';
import type { Environment } from '../../platform/environment.js';
import type { AutomaticParsing } from '../automatic-parsing.js';
import { areEqual } from '../conditions/compare.js';
import { test, testWithin, type Verdict, within } from '../conditions/evaluate.js';
import { unescape } from '../escaping.js';
import { expand } from '../expressions/expand.js';
import { splitList } from '../expressions/item-lists.js';
import type { Host, Scope } from '../expressions/scope.js';
import { excerpt, limitPassed, locate } from '../faults.js';
import type { Files } from '../files.js';
import { expandGlob } from '../globs/expand.js';
import { isPattern, parseGlob } from '../globs/pattern.js';
import { partsOf, refuseWholeDisk } from '../items/include.js';
import { assignedValue } from '../items/metadata.js';
import type { ItemStep } from '../items/pass.js';
import { keyOf } from '../letter-case.js';
import { LIMITS } from '../limits.js';
import { fixSlashes, folderOf, fullPath } from '../paths.js';
import { thisFileProperty } from './built-in.js';
import type { PropertyStore } from './store.js';
import { FRAMEWORK_PARTS, type FrameworkPart, frameworkParts } from '../sdk/framework-parts.js';
import { type Importer, SdkImports } from '../sdk/imports.js';
import type { Stage } from '../sdk/stage.js';
import type {
  Assignment,
  Choose,
  Import,
  ProjectFile,
  PropertyGroup,
  Statement,
  TargetElement,
} from '../syntax/statements.js';
import { attempt, known, unknown, type UnknownValue } from '../unknown.js';
import type { XmlAttribute } from '../xml/tree.js';

/** A condition that read a part of the framework, such as TargetPlatformIdentifier, before the SDK had set it. */
export interface EarlyRead {
  readonly name: string;
  readonly position: Position;
}

const AUTOMATIC_PARSING = 'msbuildautomaticallyparsetargetframework';

const PARTS_BY_KEY = new Map(FRAMEWORK_PARTS.map((part) => [part.toLowerCase(), part]));

/** MSBuild's first pass over one project: properties and imports. It collects what the later passes need. */
export class PropertyPass implements Host, Importer {
  readonly projectFolder: string;
  readonly files: Files;
  readonly sdks = new SdkImports(this);
  readonly imports: string[] = [];
  readonly itemSteps: ItemStep[] = [];
  readonly targetSteps: (TargetElement | Stage)[] = [];
  readonly initialTargets: string[] = [];
  readonly earlyReads: EarlyRead[] = [];
  defaultTargets: readonly string[] = [];
  automaticParsing: AutomaticParsing | undefined;
  /** The first call that was left to MSBuild. */
  deferred: UnknownValue | undefined;
  private readonly seen = new Set<string>();
  private depth = 0;

  constructor(
    readonly path: string,
    readonly store: PropertyStore,
    readonly env: Environment,
    private readonly load: (path: string) => ProjectFile,
  ) {
    this.projectFolder = folderOf(path);
    this.files = store.files;
    this.seen.add(path.toLowerCase());
  }

  read(key: string, { site }: Scope, store: PropertyStore = this.store): string {
    const value = store.get(key);
    if (value) return value;
    const part = PARTS_BY_KEY.get(key);
    if (!part) return thisFileProperty(key, site.source.file) ?? '';
    if (areEqual(store.get(AUTOMATIC_PARSING), 'true') && store.get('targetframework')) {
      return this.parsedPart(part, store.get('targetframework'));
    }
    const inCondition = 'name' in site && site.name === 'Condition';
    if (inCondition && this.depth > 0 && this.sdks.phase !== 'targets') {
      this.earlyReads.push({ name: part, position: site.position });
    }
    return '';
  }

  private parsedPart(part: FrameworkPart, framework: string): string {
    const { phase } = this.sdks;
    if (phase === 'props' || phase === 'body') {
      const hook = phase === 'props' ? 'CustomBeforeDirectoryBuildProps' : 'AfterMicrosoftNetSdkProps';
      const isSetByFiles = !this.store.isLocked('targetframework');
      this.automaticParsing ??= { project: this.path, framework, isSetByFiles, hook };
    }
    return frameworkParts(framework)[part];
  }

  defer(reason: string): UnknownValue {
    const value = unknown(reason);
    this.deferred ??= value;
    return value;
  }

  apply(stage: Stage): void {
    this.store.push(stage);
    this.itemSteps.push(stage);
    // A stage matters to targets only by replacing those before it.
    if (this.targetSteps.length) this.targetSteps.push(stage);
  }

  /** A file that is already part of the project is skipped. All of a list count as such before the first one runs. */
  importFiles(paths: readonly string[]): void {
    if (this.depth >= LIMITS.importDepth) throw limitPassed('Imports are nested too deeply', LIMITS.importDepth);
    const fresh = paths
      .map((path) => fullPath(path, this.projectFolder))
      .filter((path) => addNew(this.seen, keyOf(path)));
    for (const path of fresh) {
      const file = this.load(path);
      this.imports.push(file.path);
      this.run(file);
    }
  }

  run(file: ProjectFile): void {
    this.depth++;
    file.root.attributes.forEach((attribute) => this.readSetting(attribute));
    file.sdks.forEach((sdk) => this.sdks.import(sdk, 'Sdk.props'));
    this.runAll(file.statements, true, file);
    file.sdks.forEach((sdk) => this.sdks.import(sdk, 'Sdk.targets'));
    this.depth--;
  }

  private readSetting(attribute: XmlAttribute): void {
    const { name } = attribute;
    if (name === 'TreatAsLocalProperty') {
      for (const property of partsOf(attribute, { host: this })) this.store.treatAsLocal(property.toLowerCase());
    } else if (name === 'InitialTargets') {
      for (const target of partsOf(attribute, { host: this })) this.initialTargets.push(unescape(target));
    } else if (name === 'DefaultTargets' && !this.store.isGiven('msbuildprojectdefaulttargets')) {
      const targets = expand(attribute.value, { host: this, site: attribute });
      this.store.set('msbuildprojectdefaulttargets', targets);
      this.defaultTargets = splitList(targets).map(unescape);
    }
  }

  private runAll(statements: readonly Statement[], verdict: Verdict, file: ProjectFile): void {
    for (const statement of statements) {
      switch (statement.kind) {
        case 'PropertyGroup':
          this.assign(statement, testWithin(verdict, statement.condition, { host: this }, file.folder));
          break;
        case 'ItemGroup':
        case 'ItemDefinitionGroup':
          this.itemSteps.push({ group: statement, verdict });
          break;
        case 'Import':
          this.import(statement, file);
          break;
        case 'ImportGroup':
          if (known(test(statement.condition, { host: this }, file.folder))) this.runAll(statement.imports, true, file);
          break;
        case 'Choose':
          this.choose(statement, verdict, file);
          break;
        case 'Target':
          this.targetSteps.push(statement);
      }
    }
  }

  private assign({ properties }: PropertyGroup, outer: Verdict): void {
    if (!outer) return;
    for (const property of properties) {
      const { key, site, condition } = property;
      if (this.store.isLocked(key)) continue;
      const scope = { host: this, site };
      const verdict = testWithin(outer, condition, scope);
      if (!verdict) continue;
      if (verdict !== true && this.changesNothing(property)) continue;
      try {
        this.store.set(key, assignedValue(property, verdict, scope), site);
      } catch (thrown) {
        throw locate(thrown, site);
      }
    }
  }

  /** Setting a property to the text that it has leaves no doubt, whether or not it happens. */
  private changesNothing({ key, value }: Assignment): boolean {
    return !/[$\\]/.test(value) && attempt(() => this.store.get(key)) === value;
  }

  /** After a branch that may have been taken, the later ones are in doubt too. */
  private choose({ branches }: Choose, outer: Verdict, file: ProjectFile): void {
    let doubt = outer;
    for (const { condition, statements } of branches) {
      let own: Verdict = false;
      const verdict = within(doubt, () => (own = test(condition, { host: this })));
      if (!verdict) continue;
      this.runAll(statements, verdict, file);
      if ((own as Verdict) === true) return;
      doubt = verdict;
    }
  }

  private import({ condition, project, sdk, element }: Import, file: ProjectFile): void {
    if (sdk !== undefined && condition && /exists/i.test(condition.value))
      throw unknown(`it tests for a file of the SDK ${sdk}`);
    if (!known(test(condition, { host: this }, file.folder))) return;
    const scope = { host: this, site: project };
    const parts = partsOf(project, scope);
    if (sdk !== undefined) return this.sdks.import(expand(sdk, scope).split('/')[0]?.trim() ?? '', parts.join(';'));
    const missing = (problem: string): InputError =>
      new InputError(
        LANGUAGE.missingImport,
        `${problem}. Correct the path, or add a condition with Exists.`,
        element.position,
      );
    if (!parts.length) throw missing(`The import ${excerpt(project.value)} names no file`);
    try {
      for (const part of parts) {
        const paths = this.filesOf(part, project, file.folder);
        const absent = paths.find((path) => this.files.kind(path) !== 'file');
        if (absent) throw missing(`The imported file ${absent} does not exist`);
        this.importFiles(paths);
      }
    } catch (thrown) {
      throw locate(thrown, element);
    }
  }

  private filesOf(part: string, site: XmlAttribute, folder: string): string[] {
    const text = unescape(fixSlashes(part));
    const glob = isPattern(part) && parseGlob(text);
    if (!glob) return [fullPath(text, folder)];
    refuseWholeDisk(glob, '', site, { host: this, site });
    const options = { disk: this.files.disk, onList: (listed: string) => this.files.list(listed) };
    return expandGlob(text, folder, options).map((path) => fullPath(path, folder));
  }
}
