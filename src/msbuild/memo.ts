const CAPACITY = 50_000;

/** Remembers a pure function of text. It starts afresh when full, so that a long `--watch` does not grow. */
export function memoize<T>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      if (results.size >= CAPACITY) results.clear();
      results.set(text, (result = compute(text)));
    }
    return result;
  };
}
