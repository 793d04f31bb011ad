export const RUN = {
  /** The SDK's compiler could not compile the MSBuild worker. */
  workerNotCompiled: 'TRV4001',
  /** An MSBuild worker ended while it was running a task. */
  workerDied: 'TRV4002',
  /** Projects wait for each other through calls that their targets make. */
  runtimeCycle: 'TRV4003',
  /** A file could not be read or written during a task. */
  fileFault: 'TRV4004',
  /** MSBuild could not answer a question about a project. */
  questionFailed: 'TRV4005',
  /** `.traverse` cannot be written, so the next build will do this work again. */
  stateNotSaved: 'TRV4006',
  /** The binary log could not be written. */
  binaryLogFailed: 'TRV4007',
  /** `--filter` matched no test in any project. */
  noTestMatched: 'TRV4008',
  /** A task failed, and gave no error of its own. */
  silentFailure: 'TRV4009',
} as const;
