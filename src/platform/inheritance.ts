import { readlinkSync } from 'node:fs';
import { getPriority } from 'node:os';

/** The mask that new files get, which a child inherits. It can only be read by setting it. */
export function fileMask(): number {
  const mask = process.umask(0o022);
  process.umask(mask);
  return mask;
}

/**
 * What a child inherits and cannot change: groups, priority and, on Linux, the view of files and network. Two
 * containers may share a home folder, and a process in one must not build for the other.
 */
export function inheritedContext(): string {
  const namespaces = ['mnt', 'net', 'pid', 'user'].map((kind) => {
    try {
      return readlinkSync(`/proc/self/ns/${kind}`);
    } catch {
      return '';
    }
  });
  return JSON.stringify([process.getgid?.(), process.getgroups?.(), getPriority(), namespaces]);
}
