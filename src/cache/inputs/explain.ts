import { basename, join, resolve } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import { ABSENT } from '../disk.js';
import { type Input, MOVED, type Subject } from '../record.js';
import { SEPARATOR } from './listings.js';

/** The value of another task that has not run, in a dry run. */
export const PENDING = '(pending)';

/** The value of a task that is only run when this one's own targets ask for it. */
export const UNSTARTED = '(unstarted)';

const SETTINGS: Readonly<Record<string, string>> = {
  sdk: 'the .NET SDK',
  traverse: "traverse's version",
  warnings: 'the warning switches',
  location: "the repository's folder",
  start: 'the folder that the command starts in',
};

/** An input's name, as `why` lists it. */
export function nameOf({ kind, name, detail }: Subject): string {
  switch (kind) {
    case 'setting':
      return SETTINGS[name] ?? name;
    case 'exists':
      return `whether ${displayPath(name)} exists`;
    case 'above':
      return `whether a folder above the repository has a ${name}`;
    case 'listing':
    case 'glob':
      return `the files in ${displayPath(name)}`;
    case 'environment':
      return 'the environment variables that its files name';
    case 'git':
      return detail === 'commit' ? 'the git commit' : `the git commit or ${detail}`;
    case 'clock':
      return name === 'year' ? 'the year' : 'the date';
    default:
      return displayPath(name);
  }
}

/** How an input differs from what was recorded, as a clause. */
export function explain(was: Input, now: Input): string {
  const { kind, name } = was;
  if (was.value === MOVED) return `${nameOf(was)} changed during the last build`;
  if (now.value === PENDING) return `it needs ${nameOf(was)}, which is not current`;
  switch (kind) {
    case 'project':
    case 'file':
    case 'exists':
      return `${displayPath(name)} ${now.value === ABSENT ? 'was deleted' : was.value === ABSENT ? 'was added' : 'changed'}`;
    case 'above':
      return `a ${basename(name)} above the repository was ${now.value === ABSENT ? 'deleted' : 'added'}`;
    case 'listing':
      return difference(was, now, SEPARATOR, (entry) => displayPath(join(name, entry.replace(/\\$/, ''))));
    case 'glob':
      return difference(was, now, '\n', (entry) => displayPath(resolve(name, entry)));
    case 'environment':
      return `the environment variable ${changedEntry(was, now, SEPARATOR).entry.split('=')[0]} changed`;
    case 'need':
    case 'after':
      return `the result of ${displayPath(name)} changed`;
    default:
      return `${nameOf(was)} changed`;
  }
}

function difference(was: Input, now: Input, separator: string, show: (entry: string) => string): string {
  const { entry, added } = changedEntry(was, now, separator);
  return `${show(entry)} was ${added ? 'added' : 'deleted'}`;
}

function changedEntry(was: Input, now: Input, separator: string): { entry: string; added: boolean } {
  const [before, after] = [new Set(was.value.split(separator)), new Set(now.value.split(separator))];
  const added = [...after].find((entry) => entry && !before.has(entry));
  return { entry: added ?? [...before].find((entry) => entry && !after.has(entry)) ?? '', added: added !== undefined };
}
