import { resolve } from 'node:path';
import { USAGE } from '../../diagnostics/codes/usage.js';
import { InputError } from '../../diagnostics/diagnostic.js';
import { type FlagName, FLAGS } from './flags.js';
import type { Setting } from './parse.js';

/** The flags that a command was given. Those that name a path give it absolute. */
export class Settings {
  /** Weakest first: those of Directory.Build.rsp come before those of the command line. */
  constructor(
    readonly given: readonly Setting[],
    private readonly cwd: string,
  ) {}

  has(name: FlagName): boolean {
    return this.given.some((setting) => setting.name === name);
  }

  /** Every value of a flag that is repeated or takes a list. */
  all(name: FlagName): string[] {
    return this.given
      .filter((setting) => setting.name === name && setting.value)
      .map(({ value }) => (FLAGS[name].path ? resolve(this.cwd, value) : value));
  }

  /** The value in force. */
  value(name: FlagName): string | undefined {
    return this.given.findLast((setting) => setting.name === name)?.value ? this.all(name).at(-1) : undefined;
  }

  /** The error for a value that makes no sense; `expected` completes "Give ...". */
  refusal(name: FlagName, expected: string): InputError {
    const { value, at } = this.given.findLast((setting) => setting.name === name) ?? {};
    return new InputError(USAGE.badValue, `${FLAGS[name].names[0]} does not take '${value}'. Give ${expected}.`, at);
  }

  forbidTogether(one: FlagName, other: FlagName): void {
    if (!this.has(one) || !this.has(other)) return;
    const [first, second] = [one, other].map((name) => FLAGS[name].names[0]);
    throw new InputError(USAGE.conflictingFlags, `${first} and ${second} cannot be used together. Drop one of them.`);
  }
}
