#!/usr/bin/env node
// Runs dist/cli.cjs from V8's code cache, since compiling it takes longer than a build with nothing to do.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, '..', 'dist', 'cli.cjs');
const { size, mtimeMs } = fs.statSync(filename);
// V8 refuses a cache of another version or other flags, but knows the source by its length alone.
const cacheFile = `${filename}.${[process.version, process.platform, process.arch, size, mtimeMs].join('-')}.cache`;
const source = `(function (require, __dirname) {${fs.readFileSync(filename, 'utf8')}\n})`;

function cached() {
  try {
    const script = new Script(source, { filename, cachedData: fs.readFileSync(cacheFile) });
    if (script.cachedDataRejected) fs.rm(cacheFile, () => undefined);
    return script;
  } catch {
    return undefined;
  }
}

/** Compiles every function at once, so that one cache serves all verbs. */
function compiledAndKept() {
  const aside = `${cacheFile}.${process.pid}`;
  try {
    fs.accessSync(dirname(filename), fs.constants.W_OK);
    const { setFlagsFromString } = require('node:v8');
    setFlagsFromString('--no-lazy');
    const script = new Script(source, { filename });
    setFlagsFromString('--lazy');
    fs.writeFileSync(aside, script.createCachedData(), { flush: true });
    fs.renameSync(aside, cacheFile);
    return script;
  } catch {
    // An installation that cannot be written only starts more slowly.
    fs.rm(aside, () => undefined);
    return new Script(source, { filename });
  }
}

(cached() ?? compiledAndKept()).runInThisContext()(createRequire(filename), dirname(filename));
