import type { Environment } from '../../platform/environment.js';
import type { Files } from '../files.js';
import type { ProjectItem } from '../items/item.js';
import type { UnknownValue } from '../unknown.js';
import type { Site } from '../xml/tree.js';

/** The evaluation that an expression is part of. */
export interface Host {
  /** Of the project. */
  readonly path: string;
  readonly projectFolder: string;
  readonly files: Files;
  readonly env: Environment;
  /** The escaped value of a property, by lower-case name. Throws `UnknownValue`. */
  read(key: string, scope: Scope): string;
  /** Notes a call that is left to MSBuild, where it may also fail. */
  defer(reason: string): UnknownValue;
}

/** What an expression can see where it stands. */
export interface Scope {
  readonly host: Host;
  readonly site: Site;
  /** By lower-case type. Absent before the item pass, where `@(X)` stays text. */
  readonly items?: (type: string) => readonly ProjectItem[];
  /** By lower-case type and name. Absent outside metadata; no result leaves the reference as text. */
  readonly metadata?: (type: string | undefined, name: string) => string | undefined;
}
