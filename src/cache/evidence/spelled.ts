import { dirname, sep } from 'node:path';
import { displayPath } from '../../diagnostics/format.js';
import { resolveFrom } from '../../msbuild/paths.js';
import type { Observed } from '../../runners/worker/protocol.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Subject } from '../record.js';
import { volatileInputs } from './functions.js';

const FILE_TIME = /%\((?:[\w-]+\.)?((?:Modified|Created|Accessed)Time)\)/i;
const INLINE_CODE = /<Code\s[^>]*?Source\s*=\s*"([^"]+)"/g;

/** The inputs that only the text of the project's files tells of, or why they cannot be listed. */
export function spelledInputs(observed: Observed, { disk, places }: Inputs): { subjects: Subject[]; opaque?: string } {
  const { subjects, opaque } = volatileInputs(observed, disk);
  const own = observed.tasks.filter(({ file }) => file && !places.isImmutable(file));
  if (opaque || !own.length) return { subjects, opaque };
  for (const file of observed.imports.filter((path) => !places.isImmutable(path))) {
    const text = disk.text(file);
    const [, time] = FILE_TIME.exec(text) ?? [];
    if (time && own.some((task) => task.file === file))
      return { subjects, opaque: `${displayPath(file)} uses ${time}, which can differ each time` };
    const lower = text.toLowerCase();
    if (!own.some(({ name }) => lower.includes(`taskname="${name.toLowerCase()}"`))) continue;
    for (const [, written = ''] of text.matchAll(INLINE_CODE)) {
      const source = written.replace(/\$\(MSBuildThisFileDirectory\)/gi, () => dirname(file) + sep);
      if (source.includes('$('))
        return { subjects, opaque: `${displayPath(file)} takes a task's code from ${written}` };
      subjects.push({ kind: 'project', name: resolveFrom(file, source) });
    }
  }
  return { subjects };
}
