const SPECIAL = /[%*?@$();']/g;
const ESCAPED = /%([0-9a-f]{2})/gi;

/** Makes text inert for MSBuild: `a;b` becomes `a%3bb`. */
export function escape(text: string): string {
  return text.replace(SPECIAL, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

export function unescape(text: string): string {
  return text.includes('%') ? text.replace(ESCAPED, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))) : text;
}
