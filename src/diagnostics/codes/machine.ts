export const MACHINE = {
  /** No `dotnet` is on PATH. */
  dotnetMissing: 'TRV6001',
  /** No installed SDK satisfies global.json, or none is installed. */
  sdkMissing: 'TRV6002',
  /** The selected SDK is older than the worker supports. */
  sdkTooOld: 'TRV6003',
  /** A folder that must be private to the user is not. */
  folderNotPrivate: 'TRV6004',
  /** The command of a TraverseCommand step failed. */
  commandFailed: 'TRV6005',
  /** A step of a run started another run in the same repository. */
  nestedRun: 'TRV6006',
} as const;
