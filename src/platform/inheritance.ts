import { readFileSync, readlinkSync } from 'node:fs';
import { getPriority } from 'node:os';

/** The mask that new files get, which a child inherits. It can only be read by setting it. */
export function fileMask(): number {
  const mask = process.umask(0o022);
  process.umask(mask);
  return mask;
}

/**
 * What a child inherits and cannot change: groups, priority and, on Linux, its limits, its sandbox and its view of files
 * and network. Two containers may share a home folder, and a process in one must not build for the other.
 */
export function inheritedContext(): string {
  const namespaces = ['mnt', 'net', 'pid', 'user'].map((kind) => ofThisProcess(`ns/${kind}`, readlinkSync));
  const sandbox = ofThisProcess('status', readFileSync).match(/^(CapEff|NoNewPrivs|Seccomp|Cpus_allowed):.*/gm);
  const limits = ofThisProcess('limits', readFileSync);
  return JSON.stringify([process.getgid?.(), process.getgroups?.(), getPriority(), namespaces, sandbox, limits]);
}

/** Empty where there is no /proc. */
function ofThisProcess(name: string, read: (path: string, encoding: 'utf8') => string): string {
  try {
    return read(`/proc/self/${name}`, 'utf8');
  } catch {
    return '';
  }
}
