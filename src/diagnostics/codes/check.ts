export const CHECK = {
  /** A path is written in another letter case than the disk has. */
  letterCase: 'TRV3001',
  /** A reference holds a wildcard where MSBuild allows none, so it stays a literal path. */
  malformedPattern: 'TRV3002',
  /** A reference pattern matches no file. */
  emptyPattern: 'TRV3003',
  /** A project can use none of the frameworks of a project that it references. */
  incompatibleReference: 'TRV3004',
  /** A reference works only by falling back to .NET Framework. */
  fallbackReference: 'TRV3005',
  /** A target framework is misspelt, as `net10` for `net10.0`. */
  misspeltFramework: 'TRV3006',
  /** A target framework names a platform that is not known. */
  unknownPlatform: 'TRV3007',
  /** SupportedOSPlatformVersion is above the target platform version. */
  supportedAboveTarget: 'TRV3008',
  /** SupportedOSPlatformVersion is below that of a reference. */
  supportedBelowReference: 'TRV3009',
  /** A project references one with EnablePreviewFeatures and does not opt in itself. */
  previewReference: 'TRV3010',
  /** A property's condition reads a part of the target framework before the SDK has set it. */
  earlyRead: 'TRV3011',
  /** A condition compares TargetFramework with one that the project does not target. */
  untargetedFramework: 'TRV3012',
  /** A ShouldSkipProject target is never asked. */
  unaskedSkipRule: 'TRV3013',
  /** Two projects share an `obj` folder. */
  sharedIntermediate: 'TRV3014',
  /** Two builds write the same output file. */
  sharedOutput: 'TRV3015',
} as const;
