/** MSBuild's levels, from the fewest lines to the most. */
export const VERBOSITIES = ['quiet', 'minimal', 'normal', 'detailed', 'diagnostic'] as const;

export type Verbosity = (typeof VERBOSITIES)[number];

export function reaches(verbosity: Verbosity, level: Verbosity): boolean {
  return VERBOSITIES.indexOf(verbosity) >= VERBOSITIES.indexOf(level);
}
