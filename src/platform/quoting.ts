/** Splits at the separators that stand outside double quotes, as MSBuild does. Quotes stay; empty pieces go. */
export function splitOutsideQuotes(text: string, separators: string): string[] {
  const pieces: string[] = [];
  let [start, backslashes, quoted] = [0, 0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text.charAt(i);
    if (character === '"' && backslashes % 2 === 0) quoted = !quoted;
    else if (!quoted && separators.includes(character)) {
      pieces.push(text.slice(start, i));
      start = i + 1;
    }
    backslashes = character === '\\' ? backslashes + 1 : 0;
  }
  return [...pieces, text.slice(start)].filter(Boolean);
}

/** Drops the quotes. `\"` is a literal quote, and so is `""` between quotes; backslashes matter only before a quote. */
export function unquote(text: string): string {
  let quoted = false;
  let doubledAt = -1;
  return text.replace(/(\\+)("?)|"/g, (match: string, slashes = '', quote = '"', at: number) => {
    if (!quote) return match;
    const kept = '\\'.repeat(slashes.length >> 1);
    const end = at + match.length;
    if (slashes.length % 2 === 1 || at === doubledAt) return `${kept}"`;
    if (quoted && text[end] === '"') doubledAt = end;
    else quoted = !quoted;
    return kept;
  });
}
