import leven from 'leven';

/** The known name that a mistyped one most likely means; none where all are far from it. Letter case is ignored. */
export function nearest(typed: string, known: Iterable<string>): string | undefined {
  const wanted = typed.toLowerCase();
  let best: string | undefined;
  // Two edits, so that swapped letters are found in a short name.
  const allowed = Math.max(0, Math.min(wanted.length - 2, Math.max(2, Math.floor(wanted.length / 3))));
  let least = allowed + 1;
  for (const name of known) {
    const distance = leven(wanted, name.toLowerCase());
    if (distance < least) [best, least] = [name, distance];
  }
  return best;
}
