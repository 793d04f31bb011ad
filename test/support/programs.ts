import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first of these programs on PATH. A test that needs one fails without it, and says what to install. */
export function installed(...names: string[]) {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`This test needs ${names[0]} on PATH. On Debian: apt-get install ${names[0]}`);
  return found;
}
