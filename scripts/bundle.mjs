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

// The script and the styles that `traverse graph` puts inside its page.
await build({
  entryPoints: [
    { in: 'src/report/page/browser/main.ts', out: 'page' },
    { in: 'src/report/page/browser/page.css', out: 'page' },
  ],
  outdir: 'dist',
  bundle: true,
  minify: true,
  target: 'es2023',
  logLevel: 'warning',
});
