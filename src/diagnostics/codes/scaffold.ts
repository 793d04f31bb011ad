export const SCAFFOLD = {
  /** A file that traverse was asked to write cannot be written. */
  unwritableFile: 'TRV7001',
  /** There is no project to put in a traversal or a solution. */
  noProjects: 'TRV7002',
  /** The file exists, and traverse did not write it or it was edited since. */
  wouldOverwrite: 'TRV7003',
  /** A solution is needed, and the name is missing or is not that of one. */
  notASolution: 'TRV7004',
  /** The solution that a filter is to narrow lacks a selected project. */
  notInSolution: 'TRV7005',
  /** A new dirs.proj shares its folder with a project or a solution. */
  sharedFolder: 'TRV7006',
} as const;
