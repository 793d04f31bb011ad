#!/usr/bin/env node
// Runs dist/cli.cjs from V8's code cache, which saves compiling it at every start. Each verb has a cache of its own,
// of the functions that it has used: one of all functions takes as long to load as it saves.
const { isAscii } = require('node:buffer');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

/** A run this long may have used more functions, and is not slowed noticeably by keeping them. */
const LONG_RUN_SECONDS = 2;

// The optimising compiler costs a run this short more than it saves. Node's own code caches hold only for the flags
// that it started with, so the modules that every verb uses come first.
require('node:crypto');
require('node:net');
require('node:v8').setFlagsFromString('--no-turbofan');

const filename = join(__dirname, '..', 'dist', 'cli.cjs');
const verb = /^[a-z]*/.exec(process.argv[2] ?? '')[0];
const bytes = fs.readFileSync(filename);
// V8 refuses a cache of another version or other flags, but knows the source by its length alone.
const cacheFile = `${filename}.${[verb, process.version, process.arch, fs.statSync(filename).mtimeMs].join('-')}.cache`;

function readCache() {
  try {
    return fs.readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

function writeCache(script) {
  const aside = `${cacheFile}.${process.pid}`;
  try {
    fs.accessSync(dirname(filename), fs.constants.W_OK);
    try {
      fs.writeFileSync(aside, script.createCachedData(), { flush: true });
      fs.renameSync(aside, cacheFile);
    } finally {
      fs.rmSync(aside, { force: true });
    }
  } catch {
    // An installation that cannot be written only starts more slowly.
  }
}

const source = `(function (require, __dirname) {${bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8')}\n})`;
const script = new Script(source, { filename, cachedData: readCache() });

process.on('exit', (code) => {
  const worked = code === 0 && verb && !process.argv.some((word) => /^(-h|--help)$/.test(word));
  if (worked && (script.cachedDataRejected !== false || process.uptime() > LONG_RUN_SECONDS)) writeCache(script);
});
script.runInThisContext()(require, dirname(filename));
