export const SCAFFOLD = {
  /** A file that traverse was asked to write cannot be written. */
  unwritableFile: 'TRV7001',
} as const;
