import type { Disk } from '../disk.js';
import { combine, WINDOWS } from '../paths.js';
import { ANY_DEPTH, enter, type Glob, isComplete, matchesRest, parseGlob, start } from './pattern.js';

/** What one Exclude takes out of one search. Paths are relative to the search's fixed folders, with forward slashes. */
export interface Exclusion {
  hasFile(path: string): boolean;
  /** Whether everything beneath a folder is excluded, so that it need not be listed. */
  hasFolder(path: string): boolean;
}

/** Doubled slashes are dropped, but `.` and `..` stay: MSBuild relates two patterns by their spelling. */
export function spelling(fixed: string): string {
  return (WINDOWS ? fixed.replaceAll('\\', '/') : fixed).replace(WINDOWS ? /(?!^)\/+/g : /\/+/g, '/');
}

function baseOf(glob: Glob, folder: string): string {
  return spelling(`${combine(folder, glob.fixed)}/`);
}

/** Nothing where the pattern cannot touch the search. */
export function exclusionOf(pattern: string, search: Glob, folder: string, disk: Disk): Exclusion | undefined {
  const glob = parseGlob(pattern);
  if (!glob) return undefined;
  const own = baseOf(glob, folder).toLowerCase();
  const searched = baseOf(search, folder).toLowerCase();
  const inside = own.startsWith(searched);
  if (!inside && !(searched.startsWith(own) && glob.folders.length > 0)) return undefined;
  if (glob.fixed && disk.kind(baseOf(glob, folder)) !== 'folder') return undefined;
  if (glob.simple) return beneath(glob, inside ? own.slice(searched.length) : '', '');
  const spelled = spelling(glob.fixed).replaceAll('/./', '/');
  return beneath(glob, spelled.toLowerCase(), spelling(search.fixed));
}

/** Whether an Exclude takes out a malformed pattern, which is compared as it is spelled. */
export function namesText(pattern: string, text: string): boolean {
  const glob = parseGlob(pattern);
  const path = text.replaceAll('\\', '/');
  if (!glob) return pattern.replaceAll('\\', '/').toLowerCase() === path.toLowerCase();
  return beneath({ ...glob, simple: false }, spelling(glob.fixed).toLowerCase(), '').hasFile(spelling(path));
}

function beneath(glob: Glob, base: string, prefix: string): Exclusion {
  const takesAll = glob.folders.at(-1) === ANY_DEPTH && (glob.name === '*' || glob.name === '*.*');
  const restOf = (path: string): string | undefined => {
    const whole = (prefix + path).toLowerCase();
    return whole.startsWith(base) ? whole.slice(base.length) : undefined;
  };
  return {
    hasFile(path) {
      const rest = restOf(path);
      return rest !== undefined && matchesRest(glob, rest);
    },
    hasFolder(path) {
      const parts = takesAll ? restOf(path)?.split('/').slice(0, -1) : undefined;
      const progress = parts?.reduce((reached, part) => enter(glob, reached, part), start(glob));
      return progress !== undefined && isComplete(glob, progress);
    },
  };
}
