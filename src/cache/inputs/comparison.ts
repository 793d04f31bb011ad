import type { Input } from '../record.js';

export interface Change {
  readonly was: Input;
  readonly now: Input;
}

/** `present` has the same subjects as `recorded`, in the same order. */
export function changesOf(recorded: readonly Input[], present: readonly Input[]): Change[] {
  const changes: Change[] = [];
  recorded.forEach((was, index) => {
    const now = present[index] ?? was;
    if (now.value !== was.value) changes.push({ was, now });
  });
  return changes;
}

/** Whether saving the present inputs would spare the next command some hashing. */
export function isRestamped(recorded: readonly Input[], present: readonly Input[]): boolean {
  return present.some((input, index) => input.stamp !== recorded[index]?.stamp);
}
