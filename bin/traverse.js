#!/usr/bin/env node
// Runs dist/cli.cjs and the chunks that it asks for from V8's code cache, which saves compiling them at every start.
// Each verb has caches of its own, of the functions that it has used: one of all takes as long to load as it saves.
const { isAscii } = require('node:buffer');
const fs = require('node:fs');
const { sep } = require('node:path');
const { setFlagsFromString } = require('node:v8');
const { Script } = require('node:vm');

/** A run this long may have used more functions, and is not slowed noticeably by keeping them. */
const LONG_RUN_SECONDS = 2;

// The optimising compiler, a growing heap for new objects and threads to collect it each cost a run this short more
// than they save. V8 complains of a flag that it lacks, so a version that is newer than these is left as it is.
const IS_TUNABLE = parseInt(process.versions.v8) <= 14;
const TUNED_FLAGS = '--no-turbofan --semi-space-growth-factor=1 --no-parallel-scavenge';
const USUAL_FLAGS = '--turbofan --semi-space-growth-factor=2 --parallel-scavenge';

const ENTRY = './cli.cjs';

const dist = [__dirname, '..', 'dist'].join(sep);
const verb = /^[a-z]*/.exec(process.argv[2] ?? '')[0];
const modules = new Map();
const chunks = [];

function load(name) {
  if (!modules.has(name)) {
    if (name.startsWith('./')) runChunk(name);
    else modules.set(name, requireBuiltin(name));
  }
  return modules.get(name);
}

/** Node's own code caches hold only for the flags that it started with. */
function requireBuiltin(name) {
  if (!IS_TUNABLE) return require(name);
  setFlagsFromString(USUAL_FLAGS);
  const exports = require(name);
  setFlagsFromString(TUNED_FLAGS);
  return exports;
}

function runChunk(name) {
  const filename = dist + sep + name.slice(2);
  const bytes = fs.readFileSync(filename);
  // V8 refuses a cache of another version or other flags, but knows the source by its length alone. The name of a
  // chunk tells its contents; that of the entry does not, so it has no cache.
  const cacheFile = `${filename}.${verb}-${process.version}-${process.arch}.cache`;
  const cachedData = name === ENTRY ? undefined : readCache(cacheFile);
  const script = new Script(bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8'), { filename, cachedData });
  if (name !== ENTRY)
    chunks.push({ script, cacheFile, cachedBytes: script.cachedDataRejected === false ? cachedData.length : 0 });
  const exports = {};
  modules.set(name, exports);
  script.runInThisContext()(exports, load, dist);
}

function readCache(cacheFile) {
  try {
    return fs.readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

function writeCache({ script, cacheFile, cachedBytes }) {
  const aside = `${cacheFile}.${process.pid}`;
  try {
    fs.accessSync(dist, fs.constants.W_OK);
    const data = script.createCachedData();
    if (data.length <= cachedBytes) return;
    try {
      fs.writeFileSync(aside, data, { flush: true });
      fs.renameSync(aside, cacheFile);
    } finally {
      fs.rmSync(aside, { force: true });
    }
  } catch {
    // An installation that cannot be written only starts more slowly.
  }
}

process.on('exit', (code) => {
  if (code !== 0 || !verb || process.argv.some((word) => /^(-h|--help)$/.test(word))) return;
  for (const chunk of chunks) if (!chunk.cachedBytes || process.uptime() > LONG_RUN_SECONDS) writeCache(chunk);
});

// Standard output needs this, and Node loads it by itself.
load('node:net');
load(ENTRY);
