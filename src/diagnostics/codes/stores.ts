export const STORES = {
  /** The local cache cannot be written. */
  localCacheFailed: 'TRV6101',
  /** The remote cache is down, slow or refusing. */
  remoteCacheFailed: 'TRV6102',
  /** An entry of the remote cache is damaged, or not signed with the key. */
  remoteEntryRejected: 'TRV6103',
  /** A setting of the cache or the background process has a value that cannot be used. */
  badSetting: 'TRV6104',
} as const;
