/** A clock that never jumps. `performance.now()` is the same, but loads several of Node's modules on first use. */
export function elapsedMs(): number {
  return process.uptime() * 1000;
}
