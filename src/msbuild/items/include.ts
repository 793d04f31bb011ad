import { LANGUAGE } from '../../diagnostics/codes/language.js';
import type { Position } from '../../diagnostics/diagnostic.js';
import { escape, unescape } from '../escaping.js';
import { expand } from '../expressions/expand.js';
import { evaluateItemList } from '../expressions/item-functions.js';
import { asItemList, splitList } from '../expressions/item-lists.js';
import type { Scope } from '../expressions/scope.js';
import { excerpt, Fault } from '../faults.js';
import { spelling } from '../globs/excludes.js';
import { expandGlob } from '../globs/expand.js';
import { type Glob, isPattern, parseGlob } from '../globs/pattern.js';
import { fileName, rootOf } from '../paths.js';
import type { ItemElement } from '../syntax/statements.js';
import { attempt } from '../unknown.js';
import type { XmlAttribute } from '../xml/tree.js';
import { type Metadata, NO_METADATA, type Origin, ProjectItem } from './item.js';
import { Selector } from './selector.js';

/** A part of an Include that has wildcards. */
export interface IncludePattern {
  readonly text: string;
  /** Whether MSBuild takes it as literal text. */
  readonly malformed: boolean;
  /** How many files it gave, after Exclude. */
  readonly matches: number;
  readonly position: Position;
}

/** The escaped parts of an attribute, with its properties expanded but not its item lists. */
export function partsOf(attribute: XmlAttribute, { host }: Pick<Scope, 'host'>): string[] {
  return splitList(expand(attribute.value, { host, site: attribute }));
}

/** The items that an Include names, before they get the element's metadata. */
export function includedItems(
  { type, element }: ItemElement,
  include: XmlAttribute,
  scope: Scope,
  defaults: Metadata,
  patterns?: IncludePattern[],
): ProjectItem[] {
  const { projectFolder, files } = scope.host;
  const exclude = element.attributeNode('Exclude');
  const excludes = exclude ? partsOf(exclude, scope).flatMap((part) => splitList(expand(part, scope))) : [];
  const excluded = exclude && new Selector(projectFolder, excludes);
  const origin: Origin = { type, site: element, host: scope.host, defaults };
  const items: ProjectItem[] = [];
  const add = (item: ProjectItem): unknown => excluded?.has(item.keys) || items.push(item);
  for (const part of partsOf(include, scope)) {
    const list = asItemList(part);
    if (list) {
      for (const { value, item } of evaluateItemList(list, scope)) {
        if (value) add(item?.copy(value, origin) ?? new ProjectItem(value, origin));
      }
    } else if (isPattern(part)) {
      const text = unescape(part);
      const glob = parseGlob(text);
      if (glob) refuseWholeDisk(glob, type, include, scope);
      const found = expandGlob(text, projectFolder, { excludes: excludes.map(unescape), disk: files.disk });
      const shared: Origin = { type, site: element, host: scope.host, defaults, glob: glob ?? undefined };
      for (const path of found)
        items.push(new ProjectItem(escape(path), shared, NO_METADATA, wildcardFolders(path, glob)));
      patterns?.push({
        text,
        malformed: !glob,
        matches: glob ? found.length : 0,
        get position() {
          return element.position;
        },
      });
    } else {
      add(new ProjectItem(part, origin));
    }
  }
  return items;
}

function wildcardFolders(path: string, glob: Glob | null): string {
  return glob ? escape(path.slice(spelling(glob.fixed).length, path.length - fileName(path).length)) : '';
}

/** `$(Unset)/**` is the usual way to search a whole disk by mistake. */
export function refuseWholeDisk(glob: Glob, type: string, attribute: XmlAttribute, scope: Scope): void {
  const fixed = spelling(glob.fixed);
  if (!fixed || fixed !== spelling(rootOf(fixed))) return;
  const unset = Array.from(attribute.value.matchAll(/(?:^|;)\s*\$\(([\w-]+)\)/g), ([, name = '']) => name).find(
    (name) => attempt(() => scope.host.read(name.toLowerCase(), scope)) === '',
  );
  const isRecursive = glob.folders[0] === '**';
  if (!isRecursive && !(unset && (glob.folders.length > 0 || type === 'projectreference'))) return;
  const cause = unset
    ? `, because the property ${unset} is not set. Set it`
    : '. Start it in a folder of the repository';
  throw new Fault(
    LANGUAGE.rootGlob,
    `The pattern ${excerpt(attribute.value)} starts at the root of the file system${cause}.`,
  );
}
