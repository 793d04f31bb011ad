// The evaluator never guesses. A value that only MSBuild can work out is stored as an `UnknownValue`, and thrown when
// it is read, so that all that is computed from it becomes unknown too.

/** Thrown on reading what only MSBuild knows. The message says which value, and why. The reader then asks the worker. */
export class UnknownValue extends Error {}

/** Unknown values are kept and passed around like data, so they do without the cost of a stack trace. */
export function unknown(reason: string): UnknownValue {
  const frames = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  const value = new UnknownValue(reason);
  Error.stackTraceLimit = frames;
  return value;
}

/** The result of `compute`, or the reason why it cannot be known. */
export function attempt<T>(compute: () => T): T | UnknownValue {
  try {
    return compute();
  } catch (thrown) {
    if (thrown instanceof UnknownValue) return thrown;
    throw thrown;
  }
}

export function known<T>(value: T | UnknownValue): T {
  if (value instanceof UnknownValue) throw value;
  return value;
}

/** For a value that only refines an answer, and so is not worth starting MSBuild for. */
export function ifKnown<T>(read: () => T): T | undefined {
  const value = attempt(read);
  return value instanceof UnknownValue ? undefined : value;
}
