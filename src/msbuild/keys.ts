import { memoize } from './memo.js';

/** A name in lower case, by which MSBuild compares it. All who use a name share one string. */
export const keyOf = memoize((name) => name.toLowerCase());
