import { readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const forNode = { outdir: 'dist', bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

await Promise.all([
  // CommonJS, since Node.js takes longer to start its loader of ES modules.
  build({
    ...forNode,
    entryPoints: { cli: 'src/cli/main.ts', daemon: 'src/runners/daemon/main.ts', reaper: 'src/platform/reaper.ts' },
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    // bin/traverse.js runs the bundle as a plain script, which has neither import() nor import.meta.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.dirname': '__dirname' },
    legalComments: 'linked',
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
  }),
  build({ ...forNode, entryPoints: ['src/index.ts'], format: 'esm', packages: 'external' }),
  // The script and the styles that `traverse graph` puts inside its page.
  build({
    entryPoints: [
      { in: 'src/report/page/browser/main.ts', out: 'page' },
      { in: 'src/report/page/browser/page.css', out: 'page' },
    ],
    outdir: 'dist',
    bundle: true,
    minify: true,
    target: 'es2023',
    logLevel: 'warning',
  }),
]);

// These are the code caches of the bundle that was just replaced.
for (const name of readdirSync('dist')) if (name.endsWith('.cache')) rmSync(`dist/${name}`);
