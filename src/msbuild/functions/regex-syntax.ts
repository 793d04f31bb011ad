/** A .NET pattern as JavaScript runs it. */
export interface Translation {
  readonly regex: RegExp;
  /** JavaScript's index of each group, in .NET's order, where the named groups come last. */
  readonly groups: readonly number[];
  /** JavaScript's index of each named group. */
  readonly names: ReadonlyMap<string, number>;
}

const WORD = String.raw`\p{L}\p{Mn}\p{Nd}\p{Pc}`;
const SPACE = String.raw`\t-\r\x85\p{Z}`;
const CLASSES: Readonly<Record<string, string>> = { d: String.raw`\p{Nd}`, w: WORD, s: SPACE };
const BOUNDARY = `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`;
const END = String.raw`(?=\n?$)`;
const ANCHORS: Readonly<Record<string, string>> = { A: '^', z: '$', Z: END, b: BOUNDARY, B: `(?!${BOUNDARY})` };
const TOKEN =
  /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|[pP]\{[A-Z][a-z]?\}|.)|\(\?(?:<[A-Za-z_]\w*>|<?[=!]|:)|\{\d+(?:,\d*)?\}|./gs;

/** Nothing where the two dialects might differ: back references, balancing groups, conditionals and the like. */
export function translate(pattern: string, options: readonly string[]): Translation | undefined {
  const [prefix = '', inline = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const has = (letter: string, option: string): boolean => inline.includes(letter) || options.includes(option);
  if (options.some((option) => !/^(None|IgnoreCase|Multiline|Singleline|Compiled|CultureInvariant)$/.test(option))) {
    return undefined;
  }
  const multiline = has('m', 'Multiline');
  const outside: Readonly<Record<string, string>> = {
    '.': has('s', 'Singleline') ? '[^]' : String.raw`[^\n]`,
    '^': multiline ? String.raw`(?<![^\n])` : '^',
    $: multiline ? String.raw`(?![^\n])` : END,
    '{': String.raw`\{`,
    '}': String.raw`\}`,
    ']': String.raw`\]`,
  };
  const [numbered, names] = [[0], new Map<string, number>()];
  let [source, inClass, captures] = ['', false, 0];
  for (const token of pattern.slice(prefix.length).match(TOKEN) ?? []) {
    if (token.startsWith('\\')) {
      const escape = translateEscape(token, inClass);
      if (escape === undefined) return undefined;
      source += escape;
    } else if (inClass) {
      if (token === '[' || (token === ']' && /(^|[^\\])\[\^?$/.test(source))) return undefined;
      inClass = token !== ']';
      source += token;
    } else {
      if (token === '(') numbered.push(++captures);
      if (/^\(\?<\w/.test(token)) names.set(token.slice(3, -1), ++captures);
      inClass = token === '[';
      source += outside[token] ?? token;
    }
  }
  try {
    return {
      regex: new RegExp(source, has('i', 'IgnoreCase') ? 'giu' : 'gu'),
      groups: [...numbered, ...names.values()],
      names,
    };
  } catch {
    return undefined;
  }
}

function translateEscape(token: string, inClass: boolean): string | undefined {
  const letter = token.slice(1);
  if (letter.length > 1 || /^[tnrfv]$/.test(letter)) return token;
  if (/^[ -~]$/.test(letter) && !/\w/.test(letter)) return `\\x${letter.charCodeAt(0).toString(16)}`;
  const set = CLASSES[letter.toLowerCase()];
  if (set === undefined) return inClass ? undefined : ANCHORS[letter];
  if (letter === letter.toLowerCase()) return inClass ? set : `[${set}]`;
  return inClass ? undefined : `[^${set}]`;
}
