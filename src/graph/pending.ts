/**
 * Thrown while MSBuild is being asked. The graph is read by plain synchronous functions, which is what makes it fast;
 * one that meets this is simply called again when the answers are in.
 */
export class Pending extends Error {
  constructor(readonly answers: readonly Promise<unknown>[]) {
    super('MSBuild is being asked.');
  }
}

/** Calls `read` until it no longer waits for MSBuild. */
export async function settle<T>(read: () => T): Promise<T> {
  for (;;) {
    try {
      return read();
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      await Promise.all(thrown.answers);
    }
  }
}

/**
 * The results that are not `undefined`. It goes on past a value that waits, so that all the questions are asked at the
 * same time.
 */
export function gatherEach<T, R>(values: readonly T[], read: (value: T) => R | undefined): R[] {
  const answers: Promise<unknown>[] = [];
  const results = values.map((value) => {
    try {
      return read(value);
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      for (const answer of thrown.answers) answers.push(answer);
      return undefined;
    }
  });
  if (answers.length) throw new Pending(answers);
  return results.includes(undefined) ? results.filter((result) => result !== undefined) : (results as R[]);
}

/** As {@link gatherEach}, for any number of results from each value. */
export function gather<T, R>(values: readonly T[], read: (value: T) => readonly R[]): R[] {
  return gatherEach(values, read).flat();
}

/** What MSBuild will say to one question. `get` throws `Pending` until it has, and its failure if it failed. */
export class Answer<T> {
  private outcome?: () => T;
  private readonly done: Promise<void>;

  constructor(answer: Promise<T>) {
    this.done = answer.then(
      (value) => void (this.outcome = () => value),
      (failure: unknown) =>
        void (this.outcome = () => {
          throw failure;
        }),
    );
  }

  get(): T {
    if (!this.outcome) throw new Pending([this.done]);
    return this.outcome();
  }
}
