// The graph page's script uses this file too, so it must import nothing of Node's.

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** As `Map.groupBy`, which Node.js 20 lacks. */
export function groupBy<Key, Value>(values: Iterable<Value>, keyOf: (value: Value) => Key): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

/** Adds a value to a set, and says whether the set lacked it. */
export function addNew<Value>(set: Set<Value>, value: Value): boolean {
  return set.size < set.add(value).size;
}

/** For a list that is kept for each of thousands of projects. V8 leaves spare room in one that grew, and none in a copy. */
export function compact<Value>(list: readonly Value[]): Value[] {
  return list.slice();
}
