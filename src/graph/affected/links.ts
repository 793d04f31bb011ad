import { readFileSync, readlinkSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { linksIn, mayLink } from '../../msbuild/linked-files.js';
import { decodeText } from '../../msbuild/text-files.js';
import { addNew } from '../../platform/collections.js';
import { isInside } from '../../platform/paths.js';
import { Changes } from './changes.js';
import type { Change, Difference } from './git.js';
import { matching } from './inputs.js';

/** Gives the changes that follow for one link from those of other files. */
type Link = (changes: Changes) => Change[];

/**
 * git names the file that was edited, and a project may know it only through another: a symbolic link, or a file such as
 * a `.resx` that names it. This adds a change for each such file, and for those that link to them in turn.
 */
export function followLinks(difference: Difference): Difference {
  const links = difference.index
    .filter(({ name, symbolic }) => symbolic || mayLink(name))
    .flatMap(({ name, symbolic }) => linkOf(resolve(difference.root, name), symbolic) ?? []);
  const all = [...difference.changes];
  const seen = new Set(all.map(({ path }) => path));
  for (let fresh = difference.changes; fresh.length && links.length;) {
    const changes = new Changes(fresh);
    fresh = links.flatMap((link) => link(changes)).filter(({ path }) => addNew(seen, path));
    for (const change of fresh) all.push(change);
  }
  return { ...difference, changes: all };
}

/** Nothing for a file that is not on the disk, as in a sparse checkout. */
function linkOf(path: string, symbolic: boolean): Link | undefined {
  try {
    if (symbolic) return symbolicLink(path, resolve(dirname(path), readlinkSync(path)));
    const named = linksIn(path, (file) => decodeText(readFileSync(file)));
    return named.length ? namingFile(path, named) : undefined;
  } catch {
    return undefined;
  }
}

function symbolicLink(link: string, target: string): Link {
  const seenAs = (path: string, change: Change): Change => ({ ...change, path, origin: change });
  // A way that comes back through the same link would never end.
  const passes = (change: Change | undefined): boolean =>
    change !== undefined && (isInside(link, change.path) || passes(change.origin));
  return (changes) => {
    const whole = changes.of(target);
    if (whole) return [seenAs(link, whole)];
    const inside = changes.beneath(target).filter((change) => !passes(change));
    return inside.map((change) => seenAs(join(link, relative(target, change.path)), change));
  };
}

function namingFile(file: string, named: readonly string[]): Link {
  // An import of a .proto is relative to some folder that the project names, so any file that ends so counts.
  const imported = (changes: Changes): Change | undefined =>
    changes
      .named(...named.map((path) => basename(path).toLowerCase()))
      .find(({ path }) => named.some((end) => path.endsWith(join('/', end))));
  return (changes) => {
    const origin = matching(named, dirname(file), changes) ?? (/\.proto$/i.test(file) ? imported(changes) : undefined);
    return origin ? [{ path: file, kind: 'changed', folder: false, origin }] : [];
  };
}
