export const LANGUAGE = {
  /** A project file or an import cannot be read. */
  unreadableFile: 'TRV1001',
  /** A file is empty. */
  emptyFile: 'TRV1002',
  /** A file is not well-formed XML. */
  malformedXml: 'TRV1003',
  /** A file ends before its elements are closed. */
  truncatedFile: 'TRV1004',
  /** A file holds the markers of an unresolved merge. */
  mergeMarkers: 'TRV1005',
  /** A DOCTYPE declares entities. */
  doctypeEntities: 'TRV1006',
  /** A file declares an encoding that is not known. */
  unknownEncoding: 'TRV1007',
  /** A limit on size, nesting or expansion was passed. */
  limitPassed: 'TRV1008',
  /** An element or attribute is missing, or is not allowed where it stands. */
  invalidElement: 'TRV1010',
  /** A property, item or metadata has a name that MSBuild reserves. */
  reservedName: 'TRV1011',
  /** A condition cannot be parsed or evaluated. */
  invalidCondition: 'TRV1020',
  /** A property, item or metadata expression is malformed. */
  invalidExpression: 'TRV1021',
  /** A property function or item function failed, or does not exist. */
  functionFailed: 'TRV1022',
  /** An import names no file, or one that does not exist. */
  missingImport: 'TRV1030',
  /** A glob would search the whole disk. */
  rootGlob: 'TRV1040',
} as const;
