import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { USAGE } from '../diagnostics/codes/usage.js';
import { InputError } from '../diagnostics/diagnostic.js';
import { displayPath } from '../diagnostics/format.js';
import { nearest } from '../diagnostics/nearest.js';

const PROJECT = /\.\w*proj$/i;
const SOLUTION = /\.slnx?$/i;
const FILTER = /\.slnf$/i;
/** `dotnet build` takes a lone source file, and `dotnet test` an assembly. */
const DOTNET_ONLY = /\.(cs|dll|exe)$/i;

/** The file that ENTRY stands for: itself, or the one file of its folder that is most plainly meant. */
export function findEntry(path: string, cwd: string): string {
  const kind = kindOf(path);
  if (!kind) throw missing(path, cwd);
  if (kind === 'file' && DOTNET_ONLY.test(path)) {
    const advice = 'Name the project that it belongs to, or keep using dotnet for a file that has none.';
    throw new InputError(USAGE.noEntry, `${displayPath(path, cwd)} is no project or solution. ${advice}`);
  }
  if (kind === 'file') return path;

  const candidates = candidatesIn(path);
  const chosen = chooseAmong(candidates, path);
  if (chosen) return join(path, chosen);
  if (!candidates.length) throw empty(path, cwd);
  const names = candidates.map((name) => displayPath(join(path, name), cwd));
  throw new InputError(
    USAGE.ambiguousEntry,
    `${folderName(path, cwd)} holds several files to build: ${names.join(', ')}. Name one of them, or add a dirs.proj.`,
  );
}

export function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

function candidatesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => [PROJECT, SOLUTION, FILTER].some((pattern) => pattern.test(name)))
    .filter((name) => kindOf(join(folder, name)) === 'file')
    .sort();
}

function chooseAmong(names: readonly string[], folder: string): string | undefined {
  const only = (test: (name: string) => boolean): string | undefined => {
    const matches = names.filter(test);
    return matches.length === 1 ? matches[0] : undefined;
  };
  return (
    only((name) => name === 'dirs.proj') ??
    only((name) => name.toLowerCase() === 'dirs.proj') ??
    only((name) => PROJECT.test(name) && namesTraversalSdk(join(folder, name))) ??
    only((name) => SOLUTION.test(name)) ??
    only((name) => PROJECT.test(name)) ??
    only(() => true)
  );
}

/** A look at the text, so that a broken neighbour of the entry is no error. Dropping NUL bytes reads UTF-16 too. */
function namesTraversalSdk(file: string): boolean {
  const text = readFileSync(file, 'latin1').replaceAll('\0', '');
  return /\b(Sdk|Name)\s*=\s*["'][^"']*\bMicrosoft\.Build\.Traversal\b/i.test(text.replace(/<!--.*?(-->|$)/gs, ''));
}

function missing(path: string, cwd: string): InputError {
  const folder = dirname(path);
  const siblings = kindOf(folder) === 'folder' ? readdirSync(folder) : [];
  const meant = nearest(path.slice(join(folder, '/').length), siblings);
  const byName = folder === cwd && !PROJECT.test(path) ? ' To choose a project by its name, use --project.' : '';
  const advice = meant
    ? `Did you mean ${displayPath(join(folder, meant), cwd)}?`
    : `Name a traversal, solution or project file, or a folder that holds one.${byName}`;
  return new InputError(USAGE.noEntry, `${displayPath(path, cwd)} does not exist. ${advice}`);
}

function empty(folder: string, cwd: string): InputError {
  let above = dirname(folder);
  while (above !== dirname(above) && !kindOf(join(above, 'dirs.proj'))) above = dirname(above);
  const nearby = join(above, 'dirs.proj');
  const advice = kindOf(nearby)
    ? `Name one, such as ${displayPath(nearby, cwd)}; add '--project ${displayPath(folder, cwd)}' for only the projects beneath this folder.`
    : "Name one, or run 'traverse init' to write a dirs.proj for the projects beneath it.";
  return new InputError(USAGE.noEntry, `${folderName(folder, cwd)} holds no dirs.proj, solution or project. ${advice}`);
}

function folderName(folder: string, cwd: string): string {
  return folder === cwd ? 'The current folder' : `The folder ${displayPath(folder, cwd)}`;
}
