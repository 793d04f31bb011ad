import { execFileSync } from 'node:child_process';

/** End-to-end tests run bin/traverse.js, so the bundle must be that of today's sources. */
export function setup() {
  execFileSync(process.execPath, ['scripts/bundle.mjs'], { stdio: 'inherit' });
}
