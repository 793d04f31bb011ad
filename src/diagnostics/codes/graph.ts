export const GRAPH = {
  /** A reference names a project file that does not exist. */
  missingProject: 'TRV2001',
  /** Projects, traversals or commands need each other. */
  cycle: 'TRV2002',
  /** A ShouldSkipProject target returned a path that does not exist. */
  skipOfMissingPath: 'TRV2003',
  /** A list of properties on a reference does not start with Name=Value. */
  badPropertyList: 'TRV2004',
  /** References make ever new variants of one project. */
  endlessVariants: 'TRV2005',
  /** No project has the framework given to `-f`. */
  noSuchFramework: 'TRV2006',
  /** A solution or solution filter cannot be read. */
  badSolution: 'TRV2010',
  /** The solution has no such configuration and platform. */
  noSuchConfiguration: 'TRV2011',
  /** A solution was given a runtime identifier, which dotnet refuses too. */
  solutionWithRuntime: 'TRV2012',
  /** The folder of a TraverseCommand, or what its After or Before names, does not exist. */
  missingCommandPath: 'TRV2020',
  /** After or Before names a folder that has no TraverseCommand, or Before names a traversal. */
  unknownCommand: 'TRV2021',
  /** A `--project` or `--exclude` pattern matches no project. */
  patternMatchesNothing: 'TRV2030',
  /** `--affected` needs git and a git repository. */
  gitFailed: 'TRV2040',
  /** The base of `--affected` is not known to this clone. */
  unknownBase: 'TRV2041',
  /** The clone lacks the commit at which this branch left its base. */
  noMergeBase: 'TRV2042',
} as const;
