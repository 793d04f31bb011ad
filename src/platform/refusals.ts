const REMEDIES: Readonly<Record<string, string>> = {
  ENOSPC: 'Free some disk space, and run the command again.',
  EDQUOT: 'Free some disk space, and run the command again.',
  EFBIG: 'Raise the limit on the size of files.',
  EROFS: 'That disk is read-only. Use one that can be written.',
  EMFILE: 'Raise the limit on open files, or lower -m.',
};

/** What to do about a system error, where its cause is not the path or its permissions. */
export function remedyFor(thrown: unknown): string | undefined {
  const { code = '', syscall } = (thrown ?? {}) as Partial<NodeJS.ErrnoException>;
  return syscall === 'uv_cwd' ? 'The current folder is gone. Change to another.' : REMEDIES[code];
}
