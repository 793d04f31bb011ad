import { displayPath } from '../../diagnostics/format.js';
import type { Observed } from '../../runners/worker/protocol.js';
import type { Disk } from '../disk.js';
import type { Subject } from '../record.js';

const CLOCK =
  /\[System\.DateTime(?:Offset)?\]::(?:UtcNow|Now|Today)(\.Year\b|\.ToString\(\s*(?:['"`]|&quot;)?([^)'"`&]*))?/gi;

/**
 * What follows from the property functions whose result no file holds. The SDK calls some for names that reach no
 * output, so one counts only where it was called and a file outside the SDK spells it.
 */
export function volatileInputs({ functions, imports }: Observed, disk: Disk): { subjects: Subject[]; opaque?: string } {
  const subjects: Subject[] = [];
  for (const name of functions) {
    for (const file of imports) {
      const text = disk.text(file);
      const units =
        name === 'Now'
          ? [...text.matchAll(CLOCK)].map(unitOf)
          : new RegExp(`::\\s*${name}`, 'i').test(text)
            ? [undefined]
            : [];
      if (units.includes(undefined))
        return { subjects, opaque: `${displayPath(file)} uses ${name}, which can differ each time` };
      subjects.push(...units.map((unit): Subject => ({ kind: 'clock', name: unit ?? '' })));
    }
  }
  return { subjects };
}

/** Nothing where more than the date is used. A copyright year is the usual case. */
function unitOf([whole, member, format]: RegExpMatchArray): 'year' | 'date' | undefined {
  if (/^\.Year/i.test(member ?? '') || /^y+$/.test(format ?? '')) return 'year';
  return /::Today/i.test(whole) || /^[yMd][yMd./ -]+$/.test(format ?? '') ? 'date' : undefined;
}
