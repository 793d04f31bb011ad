import picocolors from 'picocolors';
import type { Colors } from 'picocolors/types.js';
import type { Environment } from '../msbuild/model.js';

/** As much of standard output or error as reporters use. */
export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
  readonly rows?: number;
}

function isSet(value: string | undefined): boolean {
  return Boolean(value) && value !== '0' && value?.toLowerCase() !== 'false';
}

/** Whether a person is watching: some CI services give their steps a terminal too. */
export function isInteractive(output: Output, env: Environment): boolean {
  return output.isTTY === true && env.TERM !== 'dumb' && ![env.CI, env.TF_BUILD, env.GITHUB_ACTIONS].some(isSet);
}

export function colorsFor(output: Output, env: Environment): Colors {
  return picocolors.createColors(!env.NO_COLOR && (isSet(env.FORCE_COLOR) || isInteractive(output, env)));
}
