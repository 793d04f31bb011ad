export const USAGE = {
  /** The first word is not a verb. */
  unknownVerb: 'TRV0001',
  /** The verb has no such flag. */
  unknownFlag: 'TRV0002',
  /** A flag lacks its value, or has one that it does not take. */
  badValue: 'TRV0003',
  /** There are too many or too few words after the verb. */
  badOperands: 'TRV0004',
  /** Two flags rule each other out, or one needs another. */
  conflictingFlags: 'TRV0005',
  /** A `-p` list holds something other than NAME=VALUE, or sets a name that cannot be set. */
  badProperty: 'TRV0006',
  /** A response file cannot be read, or includes itself. */
  badResponseFile: 'TRV0007',
  /** The entry does not exist, or its folder holds nothing to build. */
  noEntry: 'TRV0008',
  /** The folder holds several files that could be the entry. */
  ambiguousEntry: 'TRV0009',
  /** The projects of a solution disagree on PackRelease or PublishRelease. */
  releaseConflict: 'TRV0010',
  /** `--watch` cannot follow a folder, or takes a file that changes during every run for an output. */
  cannotWatch: 'TRV0011',
  /** A switch asks for one of MSBuild's loggers, which traverse does not attach. */
  ignoredLogger: 'TRV0012',
  /** The operating system refused something: a full disk, a missing permission. */
  systemFault: 'TRV0098',
  /** A fault in traverse itself. */
  internalFault: 'TRV0099',
} as const;
