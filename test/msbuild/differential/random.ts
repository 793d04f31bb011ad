/** Seeded choices (mulberry32). */
export class Random {
  constructor(private state: number) {}

  next() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.next() * choices.length)]!;
  }

  /** One of the words of a text. */
  word(words: string) {
    return this.pick(words.trim().split(/\s+/));
  }

  oneOf(...makers: (() => string)[]) {
    return this.pick(makers)();
  }

  maybe(chance: number, make: () => string) {
    return this.next() < chance ? make() : '';
  }

  some(least: number, most: number, make: () => string, separator = '') {
    return Array.from({ length: least + Math.floor(this.next() * (most - least + 1)) }, make).join(separator);
  }
}
