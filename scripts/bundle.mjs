import { readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { build as buildChunks } from 'rolldown';

const forNode = { outdir: 'dist', bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

/** Each holds its modules and all that they import, less what an earlier one holds. The rest is split as it is loaded. */
const CHUNKS = {
  start: /src[\\/](cli[\\/](invocation|help|signals|commands)|platform[\\/]package)\.ts$/,
  loader: /src[\\/]cli[\\/]commands[\\/]list\.ts$/,
  work: /src[\\/](cli[\\/]commands[\\/]work|workspace[\\/](run|machinery))\.ts$/,
};

const [command] = await Promise.all([
  // CommonJS, since Node.js takes longer to start its loader of ES modules. esbuild cannot split that format.
  buildChunks({
    input: { cli: 'src/cli/main.ts' },
    platform: 'node',
    // bin/traverse.js runs the chunks as plain scripts, which have neither import() nor import.meta.
    transform: {
      target: 'node20',
      define: { 'import.meta.dirname': '__dirname', 'process.getBuiltinModule': 'require' },
    },
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      dynamicImportInCjs: false,
      entryFileNames: '[name].cjs',
      // A command that outlives an upgrade must not load a part of the new version, nor a chunk an old code cache.
      chunkFileNames: 'cli-[name]-[hash].cjs',
      codeSplitting: {
        groups: Object.entries(CHUNKS).map(([name, test]) => ({ name, test })),
      },
      minify: { mangle: { keepNames: true }, codegen: { removeWhitespace: true, asciiOnly: true } },
      postBanner: '(function (exports, require, __dirname) {',
      postFooter: '})',
      comments: { legal: true },
    },
  }),
  build({
    ...forNode,
    entryPoints: { daemon: 'src/runners/daemon/main.ts', reaper: 'src/platform/reaper.ts' },
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    define: { 'import.meta.dirname': '__dirname' },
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

// These are the chunks that were just replaced, and the code caches.
const written = new Set(command.output.map(({ fileName }) => fileName));
for (const name of readdirSync('dist')) if (name.startsWith('cli') && !written.has(name)) rmSync(`dist/${name}`);
