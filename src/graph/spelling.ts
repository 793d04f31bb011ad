import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode } from '../platform/platform.js';

/** The path in the letter case that the disk has; nothing where no spelling exists. `listings` spares repeated reads. */
export function spellingOnDisk(path: string, listings = new Map<string, Listing>()): string | undefined {
  if (dirname(path) === path) return path;
  const folder = spellingOnDisk(dirname(path), listings);
  if (folder === undefined) return undefined;
  const listing = listings.get(folder) ?? list(folder);
  listings.set(folder, listing);
  const written = basename(path);
  // A folder that may be entered but not listed, and a short name on Windows, say nothing about the spelling.
  const name = !listing || listing.has(written) || written.includes('~') ? written : listing.get(fold(written));
  return name && join(folder, name);
}

/** Each name by itself and by its folded form. */
export type Listing = ReadonlyMap<string, string> | undefined;

function list(folder: string): Listing {
  try {
    return new Map(
      readdirSync(folder).flatMap((name) => [
        [name, name],
        [fold(name), name],
      ]),
    );
  } catch (thrown) {
    return errorCode(thrown) === 'ENOTDIR' ? new Map() : undefined;
  }
}

/** The slash keeps a folded name apart from every real one. */
function fold(name: string): string {
  return `/${name.normalize('NFC').toLowerCase()}`;
}
