import { InputError } from '../../src/diagnostics/diagnostic.js';

/** The diagnostic of the `InputError` that an action throws. */
export function refusal(action: () => unknown) {
  try {
    action();
  } catch (thrown) {
    if (thrown instanceof InputError) return thrown.diagnostic;
    throw thrown;
  }
  throw new Error('The input was accepted.');
}
