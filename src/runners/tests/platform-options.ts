import type { Environment } from '../../platform/environment.js';
import { variable } from '../../platform/platform.js';
import type { TestCase } from '../../schedule/events.js';

/** The exit codes of Microsoft.Testing.Platform that judge the tests, and not the run. */
export const EXIT = { passed: 0, testFailed: 2, noTests: 8, tooFewTests: 9 } as const;

/** Removes an option that may be given only once, and gives its value. */
export function takeOption(args: string[], name: string): string | undefined {
  const index = args.findIndex((word) => word === name || word.startsWith(`${name}=`) || word.startsWith(`${name}:`));
  if (index < 0) return undefined;
  return args[index] === name ? args.splice(index, 2)[1] : args.splice(index, 1)[0]?.slice(name.length + 1);
}

/** The code with which a program would have exited on a console. One that served a client always exits with 0. */
export function exitCodeFor(tests: readonly TestCase[], args: readonly string[], env: Environment): number {
  const option = (name: string): string | undefined => takeOption([...args], name);
  const ran = tests.filter(({ outcome }) => outcome !== 'skipped').length;
  let code: number = EXIT.passed;
  if (tests.some(({ outcome }) => outcome === 'failed')) code = EXIT.testFailed;
  else if (ran < Number(option('--minimum-expected-tests') ?? 0)) code = EXIT.tooFewTests;
  else if (!(option('--zero-tests-policy') === 'strict' ? ran : tests.length)) code = EXIT.noTests;
  const ignored = variable(env, 'TESTINGPLATFORM_EXITCODE_IGNORE') ?? option('--ignore-exit-code') ?? '';
  return ignored.split(';').map(Number).includes(code) ? EXIT.passed : code;
}
