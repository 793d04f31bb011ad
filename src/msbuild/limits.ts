/** Bounds on input, far above real use, so that no file can exhaust the stack, the memory or the user's patience. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  /** Of elements, of parentheses in a condition, and of calls in arguments. */
  nesting: 200,
  attributes: 1000,
  importDepth: 256,
  /** Characters in one expanded value. */
  valueLength: 16 * 1024 * 1024,
  /** Characters in all the properties of one evaluation, replaced values included. */
  propertiesLength: 512 * 1024 * 1024,
  itemsOfType: 1_000_000,
  regexMilliseconds: 2000,
} as const;
