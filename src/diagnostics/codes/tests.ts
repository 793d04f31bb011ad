export const TESTS = {
  /** A test runner crashed, could not start, or failed with no failed test. */
  runnerFailed: 'TRV5001',
  /** A test project ran for longer than `--timeout`. */
  timedOut: 'TRV5002',
  /** A test project has no tests, though nothing filters them. */
  noTests: 'TRV5003',
  /** The `--filter` expression is malformed. */
  badFilter: 'TRV5004',
  /** An option does not apply to this project's test runner. */
  optionIgnored: 'TRV5005',
  /** A test project's launch settings cannot be read. */
  badLaunchSettings: 'TRV5006',
} as const;
