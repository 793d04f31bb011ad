import { existsSync } from 'node:fs';
import { build } from 'esbuild';

const programs = {
  cli: 'src/cli/main.ts',
  daemon: 'src/runners/daemon/main.ts',
  reaper: 'src/platform/reaper.ts',
};

await build({
  entryPoints: Object.fromEntries(Object.entries(programs).filter(([, file]) => existsSync(file))),
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  define: { 'import.meta.dirname': '__dirname' },
  logLevel: 'warning',
});
