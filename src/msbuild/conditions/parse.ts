import { LANGUAGE } from '../../diagnostics/codes/language.js';
import { excerpt, Fault, limitPassed } from '../faults.js';
import { LIMITS } from '../limits.js';
import { memoize } from '../memo.js';

export type Operator = '==' | '!=' | '<' | '<=' | '>' | '>=';

export type Condition =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'not'; readonly operand: Condition }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Condition[] }
  | { readonly kind: 'compare'; readonly operator: Operator; readonly left: Condition; readonly right: Condition }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly string[] };

export interface ParsedCondition {
  readonly root: Condition;
  readonly usesItems: boolean;
  readonly usesMetadata: boolean;
}

const SPACE = /\s*/y;
const OPERATOR = /==|!=|<=?|>=?/y;
const NUMBER = /0x[\da-f]*|[+-][\d.]*|[\d.]+/iy;
const WORD = /[A-Za-z_\u00c0-\uffff][\w\u00c0-\uffff]*/y;
const KEYWORDS = { and: /and(?![\w\u00c0-\uffff])/iy, or: /or(?![\w\u00c0-\uffff])/iy };

export const parseCondition = memoize((text: string): ParsedCondition => new ConditionParser(text).parse());

export function invalidCondition(text: string, problem: string): Fault {
  return new Fault(LANGUAGE.invalidCondition, `The condition ${excerpt(text)} is not valid: ${problem}.`);
}

class ConditionParser {
  private at = 0;
  private depth = 0;
  private usesItems = false;
  private usesMetadata = false;

  constructor(private readonly text: string) {}

  parse(): ParsedCondition {
    const root = this.chain('or');
    if (this.peek()) this.unexpected('"and", "or" or a comparison such as "=="');
    return { root, usesItems: this.usesItems, usesMetadata: this.usesMetadata };
  }

  private chain(kind: 'and' | 'or'): Condition {
    const next = (): Condition => (kind === 'or' ? this.chain('and') : this.comparison());
    const first = next();
    const operands = [first];
    while (this.take(KEYWORDS[kind])) operands.push(next());
    return operands.length === 1 ? first : { kind, operands };
  }

  private comparison(): Condition {
    const left = this.factor();
    const operator = this.take(OPERATOR) as Operator | undefined;
    return operator ? { kind: 'compare', operator, left, right: this.factor() } : left;
  }

  private factor(): Condition {
    if (++this.depth > LIMITS.nesting) throw limitPassed('A condition is nested too deeply', LIMITS.nesting);
    let factor: Condition;
    if (this.accept('!')) {
      factor = { kind: 'not', operand: this.factor() };
    } else if (this.accept('(')) {
      factor = this.chain('or');
      if (!this.accept(')')) this.unexpected('")"');
    } else {
      const isWord = /[^'$@%\d.+-]/.test(this.peek());
      const text = this.operand();
      factor = isWord && this.accept('(') ? { kind: 'call', name: text, args: this.args() } : { kind: 'text', text };
    }
    this.depth--;
    return factor;
  }

  private args(): string[] {
    const args: string[] = [];
    if (this.accept(')')) return args;
    do args.push(this.operand());
    while (this.accept(','));
    if (!this.accept(')')) this.unexpected('")"');
    return args;
  }

  private operand(): string {
    const first = this.peek();
    const start = this.at;
    if (first === "'") return this.quoted();
    if (first && '$%@'.includes(first) && this.text[start + 1] === '(') {
      this.skipReference();
      const reference = this.text.slice(start, this.at);
      if (first === '@' || !/^.\([\w\s-]*\)$/.test(reference) || !/\s/.test(reference)) return reference;
      throw invalidCondition(this.text, `remove the spaces from ${reference}`);
    }
    const word = this.take(NUMBER) ?? this.take(WORD);
    if (word && !/^(and|or)$/i.test(word)) return word;
    this.at = start;
    return this.unexpected('a value');
  }

  /** Quotes hide parentheses only in an item list. */
  private skipReference(): void {
    const sigil = this.text[this.at];
    this.usesItems ||= sigil === '@';
    this.usesMetadata ||= sigil === '%';
    let depth = 0;
    let quoted = false;
    for (this.at++; this.at < this.text.length;) {
      const character = this.text[this.at++];
      if (character === "'" && sigil === '@') quoted = !quoted;
      else if (character === '(' && !quoted) depth++;
      else if (character === ')' && !quoted && --depth === 0) return;
    }
    this.unexpected('")"');
  }

  private quoted(): string {
    const start = ++this.at;
    while (this.text[this.at] !== "'") {
      if (this.at >= this.text.length) this.unexpected('a closing quote');
      this.usesMetadata ||= this.text.startsWith('%(', this.at);
      if (this.text.startsWith('@(', this.at)) this.skipReference();
      else this.at++;
    }
    return this.text.slice(start, this.at++);
  }

  private peek(): string {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
    return this.text.charAt(this.at);
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private take(pattern: RegExp): string | undefined {
    this.peek();
    pattern.lastIndex = this.at;
    const token = pattern.exec(this.text)?.[0];
    if (token) this.at = pattern.lastIndex;
    return token;
  }

  private unexpected(wanted: string): never {
    const found = this.peek() ? `at character ${this.at + 1}` : 'at its end';
    throw invalidCondition(this.text, `it needs ${wanted} ${found}`);
  }
}
