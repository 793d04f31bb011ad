import type { Overlay } from '../disk.js';
import { decodeText, readText } from '../text-files.js';
import { readXml } from '../xml/read.js';
import { parseSln } from './sln.js';
import { applyFilter, parseSlnf } from './slnf.js';
import { parseSlnx } from './slnx.js';
import type { Solution } from './solution.js';

/** Reads a `.sln`, `.slnx` or `.slnf` file. */
export function readSolution(path: string, overlay?: Overlay): Solution {
  const content = overlay?.get(path) ?? undefined;
  if (/\.slnx$/i.test(path)) return parseSlnx(path, readXml(path, content));
  const text = typeof content === 'string' ? content : content ? decodeText(content) : readText(path);
  if (/\.sln$/i.test(path)) return parseSln(path, text);
  const filter = parseSlnf(path, text);
  return applyFilter(filter, readSolution(filter.solution, overlay));
}
