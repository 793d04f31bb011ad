import picocolors from 'picocolors';
import type { Colors } from 'picocolors/types.js';
import { type Environment, isCi, isOn } from '../platform/environment.js';

/** As much of standard output or error as reporters use. */
export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
  readonly rows?: number;
}

/** Whether a person is watching: some CI services give their steps a terminal too. */
export function isInteractive(output: Output, env: Environment): boolean {
  return output.isTTY === true && env.TERM !== 'dumb' && !isCi(env);
}

export function colorsFor(output: Output, env: Environment): Colors {
  return picocolors.createColors(!env.NO_COLOR && (isOn(env.FORCE_COLOR) || isInteractive(output, env)));
}
